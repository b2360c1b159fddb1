//! The report's page, printed by Chromium and read back by Poppler.

use super::programs::program;
use crate::report::load_test;
use crate::support::{Folder, finish};

const QUIET: &str = "--headless --disable-gpu --disable-quic --no-first-run \
    --disable-background-networking --disable-component-update --disable-sync \
    --no-pdf-header-footer";

/// The text of the page as it prints on this paper.
fn printed(options: &str, paper: &str) -> String {
    let folder = Folder::new();
    folder.write("test.csv", load_test());
    let words = format!("report test.csv --rated 100kW -o page.html {options}");
    folder.run(&words).exits(0);
    // As a person would choose it in the print dialog.
    let with_paper = format!("@page {{ size: {paper}; }}</style>");
    folder.write(
        "page.html",
        folder.read("page.html").replace("</style>", &with_paper),
    );

    let mut chromium = program(&format!("chromium {QUIET} --print-to-pdf=page.pdf"));
    chromium.arg(format!(
        "--user-data-dir={}",
        folder.path("profile").display()
    ));
    // Chromium refuses to start as root with its sandbox on.
    if nix::unistd::geteuid().is_root() {
        chromium.arg("--no-sandbox");
    }
    finish(chromium.arg("page.html").current_dir(folder.path(""))).exits(0);
    let mut poppler = program("pdftotext -layout page.pdf -");
    finish(poppler.current_dir(folder.path(""))).exits(0).stdout
}

#[track_caller]
fn assert_prints(text: &str, expected: &[&str]) {
    for expected in expected {
        assert!(text.contains(expected), "{expected}: {text}");
    }
    let pages = text.matches('\u{c}').count();
    assert!((1..=3).contains(&pages), "{pages} pages");
}

#[test]
#[ignore = "needs chromium and pdftotext"]
fn the_page_prints_in_english_on_letter() {
    let text = printed("--site Pump_house", "letter");
    let expected = ["Pump_house", "5 min 40 s", "Frequency (Hz)", "Signature"];
    assert_prints(&text, &expected);
}

#[test]
#[ignore = "needs chromium, pdftotext and a Chinese font"]
fn the_page_prints_in_chinese_on_a4() {
    let text = printed("--site 泵房 --lang zh", "A4");
    assert_prints(&text, &["泵房", "最长连续时间", "频率", "签名"]);
}
