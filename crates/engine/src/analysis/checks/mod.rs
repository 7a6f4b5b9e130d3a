//! Reads a table the way a careful referee does. Checks that need a model are in `model::review`.

mod columns;
mod runs;

use crate::base::capped;
use crate::data::Dataset;
use crate::work::Steps;
use crate::{Analysis, Finding};

pub(crate) async fn review(analysis: &Analysis, data: &Dataset) -> Vec<Finding> {
    let table = &analysis.study().table;
    let mut steps = Steps::new(table.columns.len() + 3);
    let mut findings = Vec::from_iter(runs::broken_design(data));
    if analysis.study().is_simulated() {
        findings.push(Finding::remark(
            "simulated",
            "These results are simulated. No metal was cut, so set no machine by them.",
        ));
    }
    for position in 0..table.columns.len() {
        steps.begin().await;
        findings.extend(runs::slips(table, data, position));
    }
    steps.begin().await;
    findings.extend(runs::repeats(data));
    steps.begin().await;
    findings.extend(columns::moving_together(data));
    findings.extend(columns::coded_twins(table, data));
    steps.begin().await;
    findings.extend(columns::resultant(data));
    findings.extend(columns::reversed(data));
    findings.extend(columns::implausible(analysis, data));
    findings.extend(analysis.energy_of_runs(data));
    findings.extend(analysis.recording_findings());
    let of_room = analysis
        .room()
        .map(Analysis::findings)
        .unwrap_or_default()
        .iter()
        .map(|finding| Finding {
            severity: finding.severity,
            ..Finding::remark(
                finding.code,
                format!("In the room-temperature table: {}", finding.marked()),
            )
        });
    Finding::tidy([data.findings.clone(), capped(findings), of_room.collect()].concat())
}
