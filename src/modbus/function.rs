//! Function codes, as the Modbus application protocol numbers them.

pub const WRITE_COIL: u8 = 5;
pub const WRITE_REGISTER: u8 = 6;
pub const DIAGNOSTIC: u8 = 8;
pub const WRITE_COILS: u8 = 15;
pub const WRITE_REGISTERS: u8 = 16;
pub const IDENTIFY: u8 = 17;
/// Set in the function code of an exception reply.
pub const EXCEPTION_FLAG: u8 = 0x80;
