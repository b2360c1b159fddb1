//! Takes the network's headers off a packet that was copied whole from a packet capture.

/// Where the IP header may begin: at once, or after the header of a loopback interface, of
/// Ethernet, of Linux's "any" device, of Ethernet with a VLAN tag, or of "any" in its second form.
const IP_OFFSETS: [usize; 6] = [0, 4, 14, 16, 18, 20];
const IPV6_HEADER: usize = 40;
const SHORTEST_TCP_HEADER: usize = 20;
/// Ethernet pads a shorter packet to this length.
const SHORTEST_ETHERNET: usize = 60;
const TCP: u8 = 6;

/// What a TCP packet carries, or `None` if these bytes are not one.
pub fn tcp_payload(packet: &[u8]) -> Option<&[u8]> {
    for offset in IP_OFFSETS {
        let Some(ip) = packet.get(offset..) else {
            break;
        };
        let Some(lengths) = IpLengths::of(ip) else {
            continue;
        };
        let is_padded = packet.len() <= SHORTEST_ETHERNET && lengths.total < ip.len();
        if lengths.total != ip.len() && !is_padded {
            continue;
        }
        let segment = ip.get(lengths.header..lengths.total)?;
        let tcp_header = usize::from(segment.get(12)? >> 4) * 4;
        if tcp_header >= SHORTEST_TCP_HEADER {
            return segment.get(tcp_header..);
        }
    }
    None
}

struct IpLengths {
    header: usize,
    total: usize,
}

impl IpLengths {
    /// `None` unless this is an IP header for TCP.
    fn of(ip: &[u8]) -> Option<Self> {
        match *ip {
            [first @ 0x45..=0x4F, _, high, low, _, _, _, _, _, TCP, ..] => Some(Self {
                header: usize::from(first & 0x0F) * 4,
                total: usize::from(u16::from_be_bytes([high, low])),
            }),
            [0x60..=0x6F, _, _, _, high, low, TCP, ..] => Some(Self {
                header: IPV6_HEADER,
                total: IPV6_HEADER + usize::from(u16::from_be_bytes([high, low])),
            }),
            _ => None,
        }
    }
}
