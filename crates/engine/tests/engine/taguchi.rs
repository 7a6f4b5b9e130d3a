//! Taguchi and grey relational analysis.

use chipfit_engine::study::SnKind;
use chipfit_engine::taguchi::Taguchi;

use super::*;

const L9: &str = "A,B,C,D,y\n1,1,1,1,10\n1,2,2,2,14\n1,3,3,3,19\n2,1,2,3,13\n2,2,3,1,18\n2,3,1,2,17\n3,1,3,2,19\n3,2,1,3,17\n3,3,2,1,23\n";

fn analyse(source: &str, flags: Flags) -> Taguchi {
    let analysis = open(source, flags);
    finish(Taguchi::of(&analysis, analysis.focus().unwrap().id)).unwrap()
}

#[test]
fn ratios_come_from_the_readings() {
    let kinds = [SnKind::Smaller, SnKind::Larger, SnKind::Nominal, SnKind::Variance, SnKind::Target(5.0)];
    agree(kinds.map(|kind| kind.ratio(&[2.0, 4.0, 6.0]).unwrap()), "-12.7107 9.4529 6.0206 -6.0206 -5.6427");
    assert!(SnKind::Nominal.ratio(&[2.0]).is_err() && SnKind::Larger.ratio(&[0.0]).is_err());
}

#[test]
fn skd11_response_tables() {
    let [room, heated] = ["skd11-room", "skd11-heated"]
        .map(|name| command::taguchi(&open(table(name), &[("goal", "smaller")])).unwrap());
    agree([numbers(&room["sn"])[0], numbers(&heated["sn"])[0]], "-42.6700 -35.8796");
    agree(column(&room["factors"], "contribution"), "8.072 6.837 84.898");
    agree(column(&heated["factors"], "contribution"), "7.375 6.266 74.973 11.387");
    assert_eq!(column(&room["factors"], "best"), [280.0, 230.0, 0.5]);
    assert_eq!(column(&heated["factors"], "best"), [280.0, 230.0, 0.5, 400.0]);
    assert_eq!(column(&heated["factors"], "rank"), [3.0, 4.0, 1.0, 2.0]);
    agree(
        (0..4).flat_map(|factor| numbers(&heated["factors"][factor]["sn_means"])),
        "-40.657 -41.181 -38.477 -38.661 -40.399 -41.255 -35.049 -41.315 -43.951 -41.828 -40.218 -38.269",
    );
    assert!(heated["factors"][0]["f"].is_null() && codes(&heated, "remark").contains(&"saturated".into()));
}

#[test]
fn pooling_gives_tests_and_intervals() {
    agree(analyse(L9, &[]).means.factors.iter().map(|factor| factor.ss.unwrap()), "44.667 48.667 24.000 0.667");
    let means = analyse(L9, &[("pool", "D")]).means;
    agree(means.factors.iter().filter_map(|factor| factor.f), "67.000 73.000 36.000");
    let estimate = means.predict(&[1.0; 4]).unwrap();
    let half = |interval: Option<(Option<f64>, Option<f64>)>| interval.unwrap().1.unwrap() - estimate.value;
    agree([estimate.value, half(estimate.confidence(0.95)), half(estimate.confirmation(0.95, 3))], "9.667 2.191 2.619");
}

#[test]
fn a_broken_array_gets_adjusted_means() {
    // Exactly additive, so least squares must recover the level effects that plain means would miss.
    let mut rows = cells(L9);
    for row in &mut rows[1..] {
        let level = |at: usize| row[at].parse::<usize>().unwrap() - 1;
        row[4] = (20 + [0, 3, 9][level(0)] + [6, 0, 3][level(1)] + [0, 0, 3][level(2)]).to_string();
    }
    let source = joined(&rows, ",");
    let taguchi = analyse(&source, &[("leave-out", "9"), ("pool", "D"), ("response", "y")]);
    agree(taguchi.means.factors[0].levels.iter().map(|level| level.1), "24.0000 27.0000 33.0000");
    assert!(taguchi.findings.iter().any(|finding| finding.code == "unbalanced"));
    assert!(command::taguchi(&open(&source, &[("leave-out", "9")])).unwrap_err().message.contains("Pool a factor"));
}

#[test]
fn grey_grades_feed_the_tables() {
    let taguchi = analyse("x,Ra,MRR\n1,1,10\n2,2,30\n3,3,20\n", &[("grey", "Ra=smaller,MRR=larger")]);
    agree(taguchi.means.values.clone(), "0.6667 0.7500 0.4167");
    assert_eq!((taguchi.goal, taguchi.best()), (SnKind::Larger, vec![2.0]));
}
