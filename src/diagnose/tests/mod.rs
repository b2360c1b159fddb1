mod decode;
mod ping;
mod scan;
