mod beginning;
mod bench;
mod ways_out;
