//! mbpoll as the master of our simulator.

use super::programs::program;
use crate::support::{finish, kmb, simulate};

#[test]
#[ignore = "needs mbpoll"]
fn mbpoll_reads_and_writes_the_simulator() {
    let (_simulator, path) = simulate("gc4k,hgm9500@7 --baud 19200 --parity even");
    let mbpoll = |options: &str, values: &str| {
        finish(&mut program(&format!(
            "mbpoll -m rtu -1 -0 -b 19200 -P even {options} {path} {values}"
        )))
    };
    let verbose = mbpoll("-v -t 3:int -B -r 0 -c 2", "")
        .exits(0)
        .prints("[0]: \t2206\n[2]: \t2204");
    finish(kmb("decode --model gc4k").arg(verbose.stdout))
        .exits(0)
        .prints("220.6 V");
    mbpoll("-a 7 -t 4 -r 142", "")
        .exits(0)
        .prints("[142]: \t274");
    mbpoll("-t 3 -r 21", "")
        .exits(1)
        .says("Illegal data address");
    mbpoll("-t 0 -r 2", "1").exits(0);
    mbpoll("-t 4 -r 0", "").exits(0).prints("[0]: \t2\n");
}
