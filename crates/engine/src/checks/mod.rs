//! Reads a table the way a careful referee does. Checks that need a model are in `model::diagnostics`.

mod columns;
mod runs;

use crate::data::{Dataset, capped};
use crate::{Analysis, Finding};

pub(crate) fn review(analysis: &Analysis, data: &Dataset) -> Vec<Finding> {
    let table = &analysis.study().table;
    let mut findings = Vec::new();
    findings.extend(runs::broken_design(data));
    findings.extend(runs::slips(table, data));
    findings.extend(runs::repeats(data));
    findings.extend(columns::moving_together(data));
    findings.extend(columns::coded_twins(table, data));
    findings.extend(columns::resultant(data));
    findings.extend(columns::implausible(analysis, data));
    let of_room = analysis.room().map(Analysis::findings).unwrap_or_default().iter().map(|finding| Finding {
        severity: finding.severity,
        ..Finding::remark(finding.code, format!("In the room-temperature table: {}", finding.message))
    });
    Finding::tidy([data.findings.clone(), capped(findings), of_room.collect()].concat())
}
