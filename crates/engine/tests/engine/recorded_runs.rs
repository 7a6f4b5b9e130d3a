//! Recordings fill a run table: their match to the runs, their channels, and what the study keeps.

use std::io::Cursor;
use std::sync::Arc;

use chipfit_engine::Finding;
use chipfit_engine::signal::Source;
use chipfit_engine::study::{ColumnEdit, Edit, History, Recordings, Study};
use chipfit_engine::table::Meaning;

use super::*;

const SHEET: &str = "Run,vc (m/min),f (mm/rev),ap (mm),Fc (N),Ra (µm)\n3,100,0.1,1,,\n1,100,0.2,2,,\n4,150,0.1,2,,\n2,150,0.2,1.5,,";

/// One cut for each level of Fz. Fx is a third of it.
fn turned(levels: &[f64]) -> String {
    recording(
        "t,Fx (N),Fz (N)",
        100.0,
        3.0 * levels.len() as f64 + 1.0,
        |time| {
            let cut = |(index, level): (usize, &f64)| {
                level * engaged(time - 3.0 * index as f64, (1.0, 3.0), 0.1)
            };
            let force: f64 = levels.iter().enumerate().map(cut).sum();
            vec![force / 3.0 + 5.0, force - 9.0]
        },
    )
}

fn try_fill(
    study: Study,
    files: &[(&str, String)],
    flags: Flags,
) -> Result<(Analysis, Vec<Finding>)> {
    let names: Vec<&str> = files.iter().map(|(name, _)| *name).collect();
    let open = |name: &str| -> Result<Box<dyn Source>> {
        let (_, text) = files.iter().find(|(other, _)| *other == name).unwrap();
        Ok(Box::new(Cursor::new(text)))
    };
    command::signal_into(study, &names, &open, &options(flags))
}

fn fill(sheet: &str, files: &[(&str, String)], flags: Flags) -> (Analysis, Vec<&'static str>) {
    let (analysis, findings) = try_fill(open(sheet, &[]).study().clone(), files, flags).unwrap();
    (
        analysis,
        findings.iter().map(|finding| finding.code).collect(),
    )
}

fn texts(study: &Study, name: &str) -> String {
    let position = study
        .table
        .position(study.table.named(name).unwrap().id)
        .unwrap();
    study
        .table
        .runs
        .iter()
        .map(|run| &run.cells[position][..])
        .collect::<Vec<_>>()
        .join("|")
}

fn four(names: [&'static str; 4]) -> Vec<(&'static str, String)> {
    names
        .into_iter()
        .zip([300.0, 600.0, 900.0, 1200.0])
        .map(|(name, level)| (name, turned(&[level])))
        .collect()
}

#[test]
fn files_find_their_runs_by_the_numbers_in_their_names() {
    let by_label = "900|300|1200|600";
    let in_order = "300|600|900|1200";
    let cases = [
        (
            ["run1.csv", "run2.csv", "run3.csv", "run4.csv"],
            by_label,
            false,
        ),
        (
            [
                "C45_2026-01-02_V01.txt",
                "C45_2026-01-02_V02.txt",
                "C45_2026-01-03_V03.txt",
                "C45_2026-01-03_V04.txt",
            ],
            by_label,
            false,
        ),
        (
            [
                "1/forces.lvm",
                "2/forces.lvm",
                "3/forces.lvm",
                "4/forces.lvm",
            ],
            by_label,
            false,
        ),
        (
            [
                "test 1 (2).csv",
                "day1 test 2.csv",
                "test_3_ch1.csv",
                "Test-4.csv",
            ],
            by_label,
            false,
        ),
        (
            [
                "v100_f0.1_a1.csv",
                "v100_f0,2_a2.csv",
                "v150_f0p1_a2.csv",
                "v150_f0.2_a1.5.csv",
            ],
            in_order,
            false,
        ),
        (
            [
                "run1_rep1.csv",
                "run1_rep2.csv",
                "run2_rep1.csv",
                "run2_rep2.csv",
            ],
            "|450||1050",
            false,
        ),
        (
            ["V1_rep1.csv", "V1_rep2.csv", "V1_rep3.csv", "V2_rep1.csv"],
            "|600||1200",
            false,
        ),
        (
            ["run1_1.csv", "run1_2.csv", "run2_1.csv", "run2_2.csv"],
            "|450||1050",
            false,
        ),
        (
            ["log1.csv", "log2.csv", "log2 (1).csv", "log3.csv"],
            "1200|300||750",
            false,
        ),
        (
            ["C45 (1).csv", "C45 (2).csv", "C45 (3).csv", "C45 (4).csv"],
            by_label,
            false,
        ),
        (
            ["data0.csv", "data1.csv", "data2.csv", "data3.csv"],
            in_order,
            true,
        ),
        (
            ["m98.csv", "m99.csv", "m100.csv", "m101.csv"],
            in_order,
            true,
        ),
    ];
    for (names, expected, is_doubted) in cases {
        let (analysis, codes) = fill(SHEET, &four(names), &[]);
        assert_eq!(texts(analysis.study(), "Fz"), expected, "{names:?}");
        assert_eq!(codes.contains(&"match"), is_doubted, "{names:?}");
    }
}

#[test]
fn the_cuts_of_one_long_file_fill_the_runs_in_order() {
    let (analysis, codes) = fill(
        SHEET,
        &[("series 1.csv", turned(&[300.0, 600.0, 900.0, 450.0]))],
        &[],
    );
    assert_eq!(
        (texts(analysis.study(), "Fz"), codes),
        ("300|600|900|450".into(), vec![])
    );
    let (analysis, codes) = fill(SHEET, &[("all.csv", turned(&[300.0, 600.0, 900.0]))], &[]);
    assert_eq!(
        (texts(analysis.study(), "Fz"), codes),
        ("300|600|900|".into(), vec!["match"])
    );
}

#[test]
fn a_bad_file_is_named_and_the_others_are_still_read() {
    let mut files = four(["1.csv", "2.csv", "3.csv", "4.csv"]);
    files[1].1 = "Dear colleague".into();
    let (analysis, codes) = fill(SHEET, &files, &[]);
    assert_eq!(
        (texts(analysis.study(), "Fz"), codes),
        ("900|300|1200|".into(), vec!["not-read"])
    );
    let error = try_fill(analysis.study().clone(), &files[1..2], &[])
        .err()
        .unwrap();
    assert!(error.message.starts_with("2.csv was not read"));
    let names: Vec<String> = (1..=201).map(|number| format!("{number}.csv")).collect();
    let many: Vec<(&str, String)> = names
        .iter()
        .map(|name| (&name[..], files[0].1.clone()))
        .collect();
    let (analysis, findings) = try_fill(open(SHEET, &[]).study().clone(), &many, &[]).unwrap();
    assert_eq!(analysis.study().recordings.takes.len(), 200);
    assert!(
        findings
            .iter()
            .any(|finding| finding.message.contains("at most 200")
                && finding.message.contains("201.csv"))
    );
}

#[test]
fn a_channel_takes_its_quantity_sign_and_scale_and_fills_the_planned_column() {
    let files = four(["1.csv", "2.csv", "3.csv", "4.csv"]);
    let flags = [
        ("channel", "Fz=tangential-force,Fx=feed-force"),
        ("scale", "Fx=-2"),
    ];
    let (analysis, codes) = fill(&SHEET.replace("Fc (N)", "Fc (kN)"), &files, &flags);
    assert_eq!(texts(analysis.study(), "Fc"), "0.9|0.3|1.2|0.6");
    assert_eq!(texts(analysis.study(), "Ff"), "-600|-200|-800|-400");
    assert_eq!(codes, ["channel-sign"]);
    // 900 N on 0.1 mm².
    let energy = quantity(&analysis, "Specific energy").measured(analysis.data().unwrap(), 0);
    agree(energy, "9.000");
    // The planned column stays empty, and must not hide the forces that there are.
    let (as_recorded, _) = fill(SHEET, &files, &[("peak", "true")]);
    assert_eq!(as_recorded.focus().unwrap().name, "F");
    assert_eq!(texts(as_recorded.study(), "Fz peak"), "900|300|1200|600");
    assert!(
        quantity(&as_recorded, "Specific energy")
            .value(&[125.0, 0.15, 1.5])
            .is_some()
    );
}

#[test]
fn filling_is_one_step_and_later_changes_touch_only_their_own_cells() {
    let (analysis, _) = fill(SHEET, &four(["1.csv", "2.csv", "3.csv", "4.csv"]), &[]);
    let blank = open(SHEET, &[]).study().clone();
    let mut history = History::new(blank.clone());
    let change = |history: &mut History, change: &dyn Fn(&mut Recordings)| {
        let mut recordings = history.study().recordings.clone();
        change(&mut recordings);
        history.apply(Edit::Recordings(recordings)).unwrap();
    };
    change(&mut history, &|recordings| {
        *recordings = analysis.study().recordings.clone()
    });
    assert_eq!(**history.study(), *analysis.study());
    history.undo();
    assert_eq!(**history.study(), blank);
    history.redo();

    let table = &analysis.study().table;
    let typed = (
        table.runs[0].id,
        table.named("Fx").unwrap().id,
        "310".into(),
    );
    history.apply(Edit::Cells(vec![typed])).unwrap();
    change(&mut history, &|recordings| {
        Arc::make_mut(&mut recordings.takes[0]).run = Some(table.runs[3].id)
    });
    assert_eq!(texts(history.study(), "Fx"), "310||400|150");
    let said: Vec<&str> = Analysis::new(history.study().clone())
        .findings()
        .iter()
        .map(|finding| finding.code)
        .collect();
    assert!(
        said.contains(&"typed-over") && said.contains(&"several-recordings"),
        "{said:?}"
    );
    change(&mut history, &|recordings| {
        recordings.channels[1].meaning = Some(Meaning::TangentialForce)
    });
    assert_eq!(texts(history.study(), "Fc"), "900||1200|450");
    assert!(history.study().table.named("Fz").is_err());
    change(&mut history, &|recordings| recordings.takes.clear());
    assert_eq!(
        [texts(history.study(), "Fc"), texts(history.study(), "Fx")],
        ["|||", "310|||"]
    );
}

#[test]
fn typed_results_are_not_replaced_in_silence() {
    let sheet = SHEET.replace("1,,\n", "1,777,\n");
    let (_, codes) = fill(&sheet, &four(["1.csv", "2.csv", "3.csv", "4.csv"]), &[]);
    assert!(codes.is_empty());
    let (_, codes) = fill(
        &sheet,
        &four(["1.csv", "2.csv", "3.csv", "4.csv"]),
        &[("channel", "Fz=tangential-force")],
    );
    assert_eq!(codes, ["replaced"]);
}

#[test]
fn the_simulated_example_gives_back_its_coefficients_and_its_chatter() {
    let (study, files) = chipfit_engine::examples::simulated_recordings().unwrap();
    let files: Vec<(&str, String)> = files
        .iter()
        .map(|(name, text)| (&name[..], text.clone()))
        .collect();
    let (analysis, findings) = try_fill(study, &files, &[]).unwrap();
    let flagged: Vec<_> = findings
        .iter()
        .map(|finding| (finding.code, finding.row))
        .collect();
    assert_eq!(flagged, [("chatter", Some(7))]);
    let saved = analysis.study().to_json();
    assert!(saved.len() < 30_000 && saved.contains("Simulated"));
    assert_eq!(Study::from_json(&saved).unwrap(), *analysis.study());
    let result = fit(&saved, &[("model", "edge-force")]);
    within(
        &column(&result["coefficients"], "estimate")[..3],
        &[1800.0, 600.0, 300.0],
        40.0,
        "cutting",
    );
    assert_eq!(result["questions"], serde_json::json!([]));

    let analysis = open(&saved, &[("model", "edge-force")]);
    let chipfit_engine::model::Detail::EdgeForce(law) = &model(&analysis).detail else {
        panic!("no law")
    };
    let settings = &analysis.data().unwrap().points[4].settings;
    for turn in law.turn(&analysis, settings, Some(5)) {
        within(&turn.recorded, &turn.forces, 0.15 * turn.peak, turn.name);
    }
}

/// Like all of `fixtures/v2`, the file is never regenerated.
#[test]
fn a_stored_study_with_recordings_opens_whole() {
    let saved = include_str!("../fixtures/v2/recordings.json");
    let study = Study::from_json(saved).unwrap();
    assert_eq!(study.to_json(), saved);
    let moved: Vec<_> = study
        .recordings
        .takes
        .iter()
        .filter(|take| take.cut.is_moved)
        .collect();
    assert_eq!(
        (study.recordings.takes.len(), &moved[0].file[..]),
        (9, "simulated-run-2.csv")
    );
    assert!(Study::from_json(&saved.replace("\"lead\":1", "\"lead\":7")).is_err());
}

#[test]
fn the_tangential_channel_fills_an_empty_column_of_any_force() {
    let files = four(["run1.csv", "run2.csv", "run3.csv", "run4.csv"]);
    let mut study = open(&SHEET.replace("Fc (N)", "Force (N)"), &[])
        .study()
        .clone();
    assert_eq!(
        study.table.named("Force").unwrap().meaning,
        Some(Meaning::Force)
    );
    study = try_fill(study, &files, &[]).unwrap().0.study().clone();
    let mut recordings = study.recordings.clone();
    recordings.channels[1].meaning = Some(Meaning::TangentialForce);
    study = study.edited(Edit::Recordings(recordings)).unwrap();
    assert_eq!(texts(&study, "Force"), "900|300|1200|600");
    assert_eq!(
        study.table.named("Force").unwrap().meaning,
        Some(Meaning::TangentialForce)
    );
    assert!(study.table.named("Fc").is_err());
}

fn with_recordings(study: &Study, change: &dyn Fn(&mut Recordings)) -> Study {
    let mut recordings = study.recordings.clone();
    change(&mut recordings);
    study.edited(Edit::Recordings(recordings)).unwrap()
}

#[test]
fn a_typed_result_comes_back_when_its_recording_goes() {
    let sheet = SHEET.replace(",,", ",777,");
    let files = [("run1.csv", turned(&[300.0]))];
    let (analysis, _) = fill(&sheet, &files, &[("channel", "Fz=tangential-force")]);
    let study = Study::from_json(&analysis.study().to_json()).unwrap();
    assert_eq!(texts(&study, "Fc"), "777|300|777|777");
    let moved = with_recordings(&study, &|recordings| {
        Arc::make_mut(&mut recordings.takes[0]).run = Some(study.table.runs[0].id)
    });
    assert_eq!(texts(&moved, "Fc"), "300|777|777|777");
    let removed = with_recordings(&moved, &|recordings| recordings.takes.clear());
    assert_eq!(texts(&removed, "Fc"), "777|777|777|777");
}

#[test]
fn a_channel_fills_the_chosen_column_and_follows_its_unit() {
    let sheet = "Run,f (mm/rev),Dry Fc (N),MQL Fc\n1,0.1,310,\n2,0.2,590,";
    let files = [("run1.csv", turned(&[300.0]))];
    let (analysis, _) = fill(sheet, &files, &[("channel", "Fz=tangential-force")]);
    let column = analysis.study().table.named("MQL Fc").unwrap().id;
    let study = with_recordings(analysis.study(), &|recordings| {
        recordings.channels[1].chosen = Some(column)
    });
    assert_eq!(
        [texts(&study, "Dry Fc"), texts(&study, "MQL Fc")],
        ["310|590", "300|"]
    );
    let in_kilonewtons = study
        .edited(Edit::Column(column, ColumnEdit::Unit("kN".into())))
        .unwrap();
    assert_eq!(texts(&in_kilonewtons, "MQL Fc"), "0.3|");
}
