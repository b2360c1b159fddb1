//! Bytes, their hex, and RTU frames.

pub fn bytes(hex: &str) -> Vec<u8> {
    let parse = |byte| u8::from_str_radix(byte, 16).unwrap();
    hex.split_whitespace().map(parse).collect()
}

pub fn hex(bytes: &[u8]) -> String {
    let pairs: Vec<_> = bytes.iter().map(|byte| format!("{byte:02X}")).collect();
    pairs.join(" ")
}

/// Slave 1's frame for a PDU.
pub fn framed(pdu: &[u8]) -> Vec<u8> {
    framed_for(1, pdu)
}

/// The CRC is worked out bit by bit, as the Modbus serial line specification describes it.
pub fn framed_for(slave: u8, pdu: &[u8]) -> Vec<u8> {
    let mut frame = [&[slave], pdu].concat();
    let mut crc: u16 = 0xFFFF;
    for &byte in &frame {
        crc ^= u16::from(byte);
        for _ in 0..8 {
            let carry = crc & 1;
            crc >>= 1;
            if carry == 1 {
                crc ^= 0xA001;
            }
        }
    }
    frame.extend(crc.to_le_bytes());
    frame
}

/// Those of these PDUs, in hex, that write.
pub fn only_writes(mut pdus: Vec<String>) -> Vec<String> {
    pdus.retain(|pdu| matches!(&pdu[..2], "05" | "06" | "0F" | "10"));
    pdus
}

/// The PDU of a reply to function 17, in hex. For "GC4K", 0x11 and 2 it is the example in
/// section 5.9 of the KCU-05 manual.
pub fn kutai_identity(product: &str, device_type: u16, device_number: u16) -> String {
    let mut data = vec![0x5A, 0xFF];
    data.extend(device_type.to_be_bytes());
    data.extend(device_number.to_be_bytes());
    let controller = ["KUTAI Electronics", product, "201701025678", "02.30"];
    let module = ["201701021234", "01.01"];
    for text in controller.into_iter().chain(module) {
        data.extend(text.as_bytes());
        data.push(0);
    }
    format!("11 {:02X} {}", data.len(), hex(&data))
}
