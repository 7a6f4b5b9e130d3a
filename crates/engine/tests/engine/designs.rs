//! Every design has its defining property, and is recognised again.

use std::collections::BTreeMap;

use chipfit_engine::design::{Array, Kind, Plan, PlanFactor, Purpose, advise, next_runs};
use chipfit_engine::study::{Edit, Family};
use chipfit_engine::table::{ReadOptions, read_text};

use super::*;

fn sheet(kind: &str, levels: &[&str], flags: Flags) -> Vec<Vec<String>> {
    let mut options = options(flags);
    for (at, levels) in levels.iter().enumerate() {
        options.set("factor", &format!("x{at}={levels}")).unwrap();
    }
    command::run_sheet(&Analysis::new(command::design(kind, &options).unwrap().0))
}

fn settings(rows: &[Vec<String>]) -> Vec<Vec<f64>> {
    rows[1..]
        .iter()
        .map(|row| row[1..].iter().map(|cell| cell.parse().unwrap()).collect())
        .collect()
}

fn assert_orthogonal(rows: &[Vec<String>]) {
    for (a, b) in (1..rows[0].len()).flat_map(|a| (1..a).map(move |b| (a, b))) {
        let mut pairs = BTreeMap::new();
        for row in rows[1..].iter() {
            *pairs.entry((&row[a], &row[b])).or_insert(0) += 1;
        }
        let levels = |at: usize| {
            rows[1..]
                .iter()
                .map(|row| &row[at])
                .collect::<std::collections::BTreeSet<_>>()
                .len()
        };
        assert!(
            pairs
                .values()
                .all(|times| times * levels(a) * levels(b) == rows.len() - 1),
            "columns {a} and {b}"
        );
    }
}

fn assert_recognised(rows: &[Vec<String>], kind: &str) {
    let mut rows = shuffled(rows.to_vec(), &mut Random::new(rows.len() as u64));
    for cell in rows[1..].iter_mut().flatten() {
        *cell = cell
            .parse::<f64>()
            .map_or(cell.clone(), |value| format!("{value:.1}"))
    }
    let read = command::read(&open(&joined(&rows, ","), &[])).unwrap();
    assert_eq!(read["design"]["kind"], kind, "{}", read["design"]);
    assert!(
        !read["design"]["title"]
            .as_str()
            .unwrap()
            .contains("missing")
    );
}

#[test]
fn arrays_are_orthogonal() {
    let arrays = [
        ("L4", 3, 2),
        ("L8", 7, 2),
        ("L9", 4, 3),
        ("L12", 11, 2),
        ("L16", 15, 2),
        ("L16", 5, 4),
        ("L18", 7, 3),
        ("L25", 6, 5),
        ("L27", 13, 3),
        ("L27", 4, 3),
    ];
    for (name, factors, levels) in arrays {
        let mut all = vec![&"1,2,3,4,5"[..2 * levels - 1]; factors];
        all.splice(0..0, (name == "L18").then_some("1,2"));
        let rows = sheet(name, &all, &[]);
        assert_eq!(format!("L{}", rows.len() - 1), name);
        assert_orthogonal(&rows);
        assert_recognised(&rows, name);
    }
}

#[test]
fn arrays_are_in_the_order_of_the_papers() {
    let l9 = sheet("L9", &["190:280", "230,305,380", "0.5:1.5", "200:400"], &[]);
    assert_eq!(
        settings(&l9),
        settings(&cells(table("skd11-heated")))
            .iter()
            .map(|row| row[..4].to_vec())
            .collect::<Vec<_>>()
    );
    let l16 = sheet("L16", &["100:700", "0.4:1.6", "0.12:0.24"], &[]);
    assert!(
        l16[1..]
            .iter()
            .zip(&cells(table("st37-turning-l16"))[1..])
            .all(|(made, printed)| made[1..] == printed[..3])
    );
    let mut plan = Plan::default();
    plan.factors = ["a", "b", "c"]
        .map(|name| PlanFactor::parse(name, "1:2").unwrap())
        .to_vec();
    plan.kind = Kind::Array(Array::L8);
    assert_eq!(
        plan.make().unwrap().interactions,
        [(0, 1, vec![3]), (0, 2, vec![5]), (1, 2, vec![6])]
    );
    plan.kind = Kind::Array(Array::L27);
    assert_eq!(
        plan.make().unwrap().interactions,
        [(0, 1, vec![3, 4]), (0, 2, vec![6, 7]), (1, 2, vec![8, 11])]
    );
}

#[test]
fn central_composite_designs_are_rotatable() {
    for (factors, runs) in (2..=6).zip([13, 20, 31, 52, 90]) {
        let rows = sheet("ccd", &vec!["-1:1"; factors], &[]);
        let moment = |a: i32, b: i32| {
            settings(&rows)
                .iter()
                .map(|run| run[0].powi(a) * run[1].powi(b))
                .sum::<f64>()
        };
        assert_eq!(rows.len() - 1, runs);
        assert!((moment(4, 0) / moment(2, 2) - 3.0).abs() < 0.005 && moment(1, 1) == 0.0);
        assert_recognised(&rows, "ccd");
    }
    let reach = |alpha| {
        let rows = sheet("ccd", &["-10:10"; 3], &[("alpha", alpha)]);
        assert_recognised(&rows, "ccd");
        settings(&rows)
            .iter()
            .map(|run| run[0] / 10.0)
            .fold(0.0, f64::max)
    };
    agree(
        [
            "rotatable",
            "spherical",
            "practical",
            "face-centred",
            "inscribed",
            "1.5",
        ]
        .map(reach),
        "1.682 1.732 1.316 1.000 1.000 1.500",
    );
    assert_recognised(
        &sheet("ccd", &["1:2", "1:2", "dry,wet"], &[("blocks", "")]),
        "ccd",
    );
}

#[test]
fn box_behnken_designs_lie_on_a_sphere() {
    for (factors, edges) in (3..=7).zip([12, 24, 40, 48, 56]) {
        let runs = settings(&sheet(
            "box-behnken",
            &vec!["-1:1"; factors],
            &[("centre-runs", "0")],
        ));
        assert_eq!(runs.len(), edges);
        assert!(runs.iter().all(
            |run| run.iter().map(|x| x * x).sum::<f64>() == if factors < 6 { 2.0 } else { 3.0 }
        ));
        assert_recognised(
            &sheet("box-behnken", &vec!["10:30"; factors], &[]),
            "box-behnken",
        );
    }
}

#[test]
fn factorials_and_fractions() {
    let full = sheet(
        "factorial",
        &["1,2,3", "1,2", "a,b,c,d"],
        &[("replicates", "2")],
    );
    assert_eq!(full.len() - 1, 48);
    assert_orthogonal(&full);
    assert_recognised(&full, "factorial");
    assert_recognised(
        &sheet(
            "factorial",
            &["1:3"; 3],
            &[("centre-runs", "4"), ("blocks", "")],
        ),
        "factorial",
    );
    // The greatest resolution that each size allows.
    for (factors, runs, resolution) in [
        (3, 4, 3),
        (4, 8, 4),
        (5, 8, 3),
        (7, 8, 3),
        (5, 16, 5),
        (8, 16, 4),
        (9, 16, 3),
        (6, 32, 5),
        (11, 32, 4),
        (16, 32, 4),
        (8, 64, 5),
        (20, 64, 4),
    ] {
        let mut plan = Plan::default();
        plan.kind = Kind::Fractional;
        plan.runs = Some(runs);
        plan.factors = (0..factors)
            .map(|at| PlanFactor::parse(&format!("x{at}"), "1:3").unwrap())
            .collect();
        let planned = plan.make().unwrap();
        assert_eq!(
            planned.aliases.unwrap().resolution,
            resolution,
            "{factors} in {runs}"
        );
        assert_orthogonal(&planned.table.to_rows());
        plan.centre_runs = Some(3);
        assert_recognised(&plan.make().unwrap().table.to_rows(), "fractional");
    }
}

#[test]
fn the_studies_are_recognised() {
    let kinds = chipfit_engine::examples::EXAMPLES
        .map(|example| open(example.table, &[]).data().unwrap().design.kind.name());
    assert_eq!(
        kinds,
        ["factorial", "box-behnken", "ccd", "L16", "L9", "L9"]
    );
    let confirmed = open(
        &format!("{}21,210,0.07,0.12,88\n", table("h13-pocket-ccd")),
        &[],
    );
    assert_eq!(confirmed.data().unwrap().factors[0].region, (150.0, 250.0));
}

#[test]
fn an_impossible_axial_run_is_warned_of() {
    let flags = [
        ("factor", "vc (m/min)=150:250"),
        ("factor", "f (mm/rev)=0.1:0.2"),
        ("factor", "ap (mm)=0.2:1.0"),
    ];
    let findings = command::design("ccd", &options(&flags)).unwrap().1;
    assert!(
        findings.len() == 1
            && findings[0].message.contains("−0.073 mm")
            && findings[0].message.contains("face-centred or inscribed")
    );
}

#[test]
fn a_shuffled_run_sheet_comes_back_with_its_results() {
    let flags = [
        ("factor", "vc (m/min)=100:200"),
        ("factor", "fz (mm/tooth)=0.1:0.2"),
        ("result", "F (N)"),
        ("seed", "7"),
        ("diameter", "20"),
        ("teeth", "2"),
    ];
    let (study, _) = command::design("ccd", &options(&flags)).unwrap();
    assert_eq!(study, command::design("ccd", &options(&flags)).unwrap().0);
    let mut rows = command::run_sheet(&Analysis::new(study.clone()));
    let first = rows.iter().find(|row| row[1] == "4").unwrap();
    assert_eq!(first[2..], ["200", "0.2", "3183", "1273.2", ""]);
    for (index, row) in rows.iter_mut().enumerate().skip(1).take(8) {
        row[6] = format!("{}.125", 50 + index * index);
    }
    rows[1..].reverse();
    let text = joined(&rows, ";").replace('.', ",");
    let filled = Analysis::new(
        study
            .edited(Edit::FillFromSheet(
                finish(read_text(&text, &ReadOptions::default())).unwrap(),
            ))
            .unwrap(),
    );
    assert_eq!(
        filled.focus().unwrap().values[..2],
        [Some(51.125), Some(54.125)]
    );
    assert_eq!(model(&filled).residuals.len(), 8);
    assert_eq!(open(&text, &[]).data().unwrap().factors.len(), 2);
}

#[test]
fn advice_and_further_runs() {
    let factors = ["a", "b", "c"].map(|name| PlanFactor::parse(name, "1:2").unwrap());
    assert_eq!(
        advise(&factors, Purpose::Map)
            .iter()
            .map(|advice| (advice.kind.name(), advice.runs))
            .collect::<Vec<_>>(),
        [("box-behnken", 15), ("ccd", 20)]
    );
    let analysis = open(table("skd11-room"), &[]);
    let next = finish(next_runs(analysis.data().unwrap(), &Family::Quadratic, 1)).unwrap();
    assert_eq!((next.needed, next.settings.len()), (1, 3));
    let added: String = next
        .settings
        .iter()
        .zip(10..)
        .map(|(at, run)| {
            format!(
                "{run},{},{},{},200,201,{}\n",
                at[0],
                at[1],
                at[2],
                190 + run
            )
        })
        .collect();
    assert_eq!(
        anova(
            &fit(
                &(table("skd11-room").to_string() + &added),
                &[("model", "quadratic")]
            ),
            "Residual",
            "df"
        ),
        2.0
    );
}

/// The numbers of words of length 3, 4 and 5 in a planned fraction's defining relation.
fn word_counts(factors: usize, runs: usize) -> [usize; 3] {
    let mut plan = Plan::default();
    plan.kind = Kind::Fractional;
    plan.runs = Some(runs);
    plan.factors = (0..factors)
        .map(|index| PlanFactor::parse(&format!("x{index}"), "1:3").unwrap())
        .collect();
    let analysis = Analysis::new(chipfit_engine::study::Study::new(
        "",
        plan.make().unwrap().table,
    ));
    let points = &analysis.data().unwrap().points;
    let bits = |settings: &[f64]| {
        settings
            .iter()
            .fold(0u32, |bits, setting| bits << 1 | u32::from(*setting > 2.0))
    };
    let first = bits(&points[0].settings);
    let changes: Vec<u32> = points
        .iter()
        .map(|point| bits(&point.settings) ^ first)
        .collect();
    let is_word = |word: &u32| {
        changes
            .iter()
            .all(|change| (change & word).count_ones().is_multiple_of(2))
    };
    [3, 4, 5].map(|length| {
        (0..1u32 << factors)
            .filter(|word| word.count_ones() == length)
            .filter(is_word)
            .count()
    })
}

/// The counts are the least that a separate search over the generators found.
#[test]
fn every_fraction_has_minimum_aberration() {
    #[rustfmt::skip]
    let least: [(usize, &[[usize; 3]]); 4] = [
        (8, &[[0, 1, 0], [2, 1, 0], [4, 3, 0], [7, 7, 0]]),
        (16, &[
            [0, 0, 1], [0, 3, 0], [0, 7, 0], [0, 14, 0], [4, 14, 8], [8, 18, 16], [12, 26, 28],
            [16, 39, 48], [22, 55, 72], [28, 77, 112], [35, 105, 168],
        ]),
        (32, &[
            [0, 0, 0], [0, 1, 2], [0, 3, 4], [0, 6, 8], [0, 10, 16], [0, 25, 0], [0, 38, 0],
            [0, 55, 0], [0, 77, 0], [0, 105, 0], [0, 140, 0], [8, 140, 112], [16, 148, 224], [24, 164, 344],
            [32, 188, 480],
        ]),
        (64, &[
            [0, 0, 0], [0, 0, 2], [0, 1, 4], [0, 2, 8], [0, 4, 14], [0, 6, 24], [0, 14, 28],
            [0, 22, 40], [0, 30, 60], [0, 43, 81], [0, 59, 108], [0, 78, 144], [0, 100, 192], [0, 125, 256],
        ]),
    ];
    for (runs, counts) in least {
        for (factors, expected) in (runs.ilog2() as usize + 1..).zip(counts) {
            assert_eq!(
                word_counts(factors, runs),
                *expected,
                "{factors} factors in {runs} runs"
            );
        }
    }
}

#[test]
fn categorical_levels_keep_the_order_in_which_they_were_planned() {
    let flags = [("factor", "Coolant=wet,MQL,dry"), ("factor", "vc=100:200")];
    let (study, _) = command::design("l9", &options(&flags)).unwrap();
    let reopened = open(&study.to_json(), &[]);
    let labels = reopened.data().unwrap().factors[0].labels.clone();
    assert_eq!(labels.unwrap(), ["wet", "MQL", "dry"]);
}

#[test]
fn part_of_a_tooth_is_warned_of() {
    let warnings = |teeth: &str| {
        let factors = [("factor", "vc=100:200"), ("factor", teeth)];
        command::design("L9", &options(&factors)).unwrap().1
    };
    assert!(
        warnings("Teeth=2:5")
            .iter()
            .any(|finding| finding.message.contains("Teeth = 3.5"))
    );
    assert!(
        warnings("Teeth=2:4")
            .iter()
            .all(|finding| finding.code != "impossible-setting")
    );
}
