//! `--html`.

use std::process::Command;

use serde_json::{Value, json};

use super::{checked, inventories_csv, report, text};
use crate::support::{Scratch, example};

const MARKUP: &str = "Total <img src=x onerror=document.title=1></script>";

fn page_of(csv: &str) -> String {
    String::from_utf8(report(csv, "--html", &["--strict"])).unwrap()
}

#[test]
fn the_page_stands_alone_and_records_the_run() {
    let page = page_of(&inventories_csv());
    assert!(page.find("id=\"finding-1\"").unwrap() < page.find("id=\"tables\"").unwrap());
    let digest = checked(inventories_csv())["sha256"].take();
    for words in [text(&digest), "--strict", concat!("hopsum ", env!("CARGO_PKG_VERSION"))] {
        assert!(page.contains(words), "no {words:?}");
    }
    for outside in ["src=", "url(", "@import", "http:", "https:"] {
        assert!(!page.contains(outside), "{outside}");
    }
    assert_links_resolve(&page);
}

pub fn assert_links_resolve(page: &str) {
    for link in page.split("href=\"").skip(1) {
        let target = link.split('"').next().unwrap().strip_prefix('#').unwrap();
        assert_eq!(page.matches(&format!("id=\"{target}\"")).count(), 1, "{target}");
    }
}

#[test]
fn text_from_a_document_stays_text() {
    let page = page_of(&inventories_csv().replace("Total", MARKUP));
    assert!(page.contains("Total &lt;img") && !page.contains("<img"));
    assert_eq!(page.matches("</script>").count(), 1);
}

/// What a script sees when it uses the page in a browser.
fn probe(page: &str, script: &str) -> Value {
    let scratch = Scratch::new();
    let script = format!("<script>{script}</script></body>");
    let file = scratch.file("page.html", page.replace("</body>", &script));
    let mut browser = Command::new("chromium");
    browser.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--dump-dom"]);
    browser.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]);
    browser.arg(format!("--user-data-dir={}", scratch.path("profile").display()));
    // Chromium starts as root only without its sandbox. We own the file that we just made.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&file.metadata().unwrap()) == 0 {
        browser.arg("--no-sandbox");
    }
    let output = browser.arg("--window-size=1280,900").arg(&file).output().expect("chromium");
    let dom = String::from_utf8(output.stdout).unwrap();
    let seen = dom.split_once("<script id=\"seen\" type=\"application/json\">");
    let seen = seen.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr))).1;
    serde_json::from_str(seen.split("</script>").next().unwrap()).unwrap()
}

#[test]
#[ignore = "needs chromium"]
fn a_total_lights_up_its_parts_in_a_browser() {
    let seen =
        probe(&page_of(&inventories_csv().replace("Total", MARKUP)), include_str!("probe.js"));
    assert_eq!(seen["ticks"], json!(["✓ adds up", "✓ adds up", "✗ does not add up", "✓ adds up"]));
    let nothing = json!({"parts": [], "arithmetic": [], "covered": 0});
    assert_eq!(seen["atFirst"], nothing);
    let amounts = ["412.3", "1,207.4", "2,650.5", "4,270.2"];
    assert_eq!(
        seen["pointed"],
        json!({"parts": amounts[..3], "arithmetic": amounts, "covered": 0})
    );
    assert_eq!(seen["pointedAway"], nothing);
    assert_eq!(seen["focused"]["parts"], json!(["4,270.2", "(110.0)", "73.6"]));
    assert_eq!(seen["focused"]["arithmetic"][3], "4,233.8");
    assert_eq!(seen["escaped"], nothing);
    assert_eq!(seen["linkedFigure"], "4,323.8");
    assert_eq!(seen["images"], 0);
}

#[test]
#[ignore = "needs chromium"]
fn a_reference_shows_its_twin_and_leads_there_in_a_browser() {
    let page = report(example("report-2025.md"), "--html", &["--prior", super::ties::PRIOR]);
    let seen = probe(&String::from_utf8(page).unwrap(), include_str!("probe-ties.js"));
    assert_eq!(
        seen["said"],
        json!(["✓ agrees with table 1 of the prior report", "✓ agrees with table 3"])
    );
    assert_eq!(seen["lit"], json!(["f1t3-4-3", "prior-f1t1-2-2"]));
    assert_eq!(seen["unfolded"], json!([false, true]));
}
