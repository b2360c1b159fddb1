//! Prometheus as the reader of our metrics.

use super::programs::{free_port, program};
use crate::support::{Background, Folder, SCRAPE, eventually, export, finish, http, run};

#[test]
#[ignore = "needs prometheus"]
fn promtool_accepts_every_models_metrics_and_prometheus_scrapes_them() {
    let json = run("models --json").exits(0).json();
    let mut models = Vec::new();
    for model in json["models"].as_array().unwrap() {
        models.push(model["id"].as_str().unwrap());
    }
    let (_exporter, address) = export(&format!(
        "all summary -p sim:{} --slave 1-21 --baud 115200 --timeout 100ms --interval 1min",
        models.join(",")
    ));
    let mut page = String::new();
    eventually("a whole cycle", || {
        page = http(&address, SCRAPE);
        page.contains("model=\"hgm9500\"")
    });
    let folder = Folder::new();
    folder.write("page", page.split_once("\r\n\r\n").unwrap().1);
    finish(
        program("promtool check metrics").stdin(std::fs::File::open(folder.path("page")).unwrap()),
    )
    .exits(0);

    let web = format!("127.0.0.1:{}", free_port());
    let job =
        format!("{{job_name: kmb, scrape_interval: 1s, static_configs: [targets: ['{address}']]}}");
    folder.write("prometheus.yml", format!("scrape_configs: [{job}]"));
    let mut prometheus =
        program("prometheus --config.file=prometheus.yml --storage.tsdb.path=data");
    prometheus.arg(format!("--web.listen-address={web}"));
    let _prometheus = Background::start(prometheus.current_dir(folder.path("")));
    eventually("21 slaves up", || {
        http(&web, "GET /api/v1/query?query=sum(kmb_up) HTTP/1.0\r\n\r\n").contains(",\"21\"]")
    });
}
