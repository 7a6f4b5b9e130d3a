//! What each channel measures, with its sign and scale, once for all files.

use chipfit_engine::format::heading;
use chipfit_engine::study::{ChannelUse, Recordings, Study};
use chipfit_engine::table::{Column, Meaning, Role};
use chipfit_engine::{Analysis, Result};
use leptos::prelude::*;

use super::edit;
use crate::state::App;
use crate::widgets::controls::{button, check, group, note, number_field, paragraph, select};
use crate::widgets::layout;

fn row(app: App, study: &Study, index: usize) -> AnyView {
    let recordings = &study.recordings;
    let channel = &recordings.channels[index];
    let change = move |change: &dyn Fn(&mut ChannelUse)| -> Result<()> {
        edit(app, &|recordings| {
            recordings
                .channels
                .get_mut(index)
                .into_iter()
                .for_each(change)
        })
    };
    let quantities = ChannelUse::meanings().map(|meaning| (Some(Some(meaning)), meaning.label()));
    let quantities = quantities.chain([(Some(None), "Another result"), (None, "Not used")]);
    let label = heading(
        &channel.name,
        recordings.sample(channel).map_or("", |values| &values.unit),
    );
    let chosen: Option<Option<Meaning>> = channel.is_used.then_some(channel.meaning);
    let quantity = select(&format!("{label} is"), quantities, &chosen, move |chosen| {
        app.report(change(&|channel| {
            channel.is_used = chosen.is_some();
            channel.meaning = chosen.unwrap_or(channel.meaning);
        }));
    });
    let scale = number_field("Scale", Some(channel.scale.abs()), "1", move |scale| {
        change(&|channel| channel.scale = scale.unwrap_or(1.0) * channel.scale.signum())
    });
    let sign = check("Reversed", channel.scale < 0.0, move |_| {
        app.report(change(&|channel| channel.scale = -channel.scale))
    });
    let mut suiting: Vec<&Column> = study.table.columns.iter().collect();
    suiting.retain(|column| {
        column.role == Role::Response
            && column.formula.is_none()
            && column.meaning.is_some()
            && column.meaning == channel.meaning
    });
    suiting.dedup_by(|a, b| a.reading_of.is_some() && a.reading_of == b.reading_of);
    let mut controls = vec![quantity, scale, sign];
    if channel.is_used && suiting.len() > 1 {
        let columns = suiting.iter().map(|column| {
            (
                Some(column.id),
                column.reading_of.as_deref().unwrap_or(&column.name),
            )
        });
        controls.push(select("Fills", columns, &channel.column(), move |chosen| {
            app.report(change(&|channel| channel.chosen = chosen))
        }));
    }
    let controls = layout::row(controls);
    view! { <div role="group" aria-label=format!("Channel {}", channel.name)>{controls}</div> }
        .into_any()
}

/// What the mapping still lacks for power.
fn advice(analysis: &Analysis) -> &'static str {
    let channels = &analysis.study().recordings.channels;
    let has = |meaning: Meaning| {
        channels
            .iter()
            .any(|channel| channel.is_used && channel.meaning == Some(meaning))
    };
    if !has(Meaning::ForceX) || has(Meaning::TangentialForce) || has(Meaning::Torque) {
        ""
    } else if analysis.kinematics().process().has_engagement() {
        "The edge-force model takes the forces on the tool, with x along the feed. A dynamometer under the work reads their opposite."
    } else {
        "Power needs the force along the cutting speed. Make that channel the tangential force; until then power is from the resultant, and too high."
    }
}

pub(super) fn form(app: App, analysis: &Analysis) -> Vec<AnyView> {
    let recordings = &analysis.study().recordings;
    if recordings.takes.is_empty() || !app.can_edit() {
        return vec![];
    }
    let change = move |change: &dyn Fn(&mut Recordings)| app.report(edit(app, change));
    let in_order = move || {
        let study = app.study.get_untracked();
        change(&|recordings| {
            let mut runs = study.table.runs.iter();
            for take in &mut recordings.takes {
                std::sync::Arc::make_mut(take).run = runs.next().map(|run| run.id);
            }
        });
    };
    vec![
        paragraph("caption", "Channels"),
        note(advice(analysis)),
        group(
            "channels",
            (0..recordings.channels.len())
                .map(|index| row(app, analysis.study(), index))
                .collect(),
        ),
        layout::row(vec![
            check("Add peaks to the table", recordings.with_peak, move |on| {
                change(&|all| all.with_peak = on)
            }),
            check("Add RMS values", recordings.with_rms, move |on| {
                change(&|all| all.with_rms = on)
            }),
            button("Match to the runs in order", in_order),
            button("Remove all recordings", move || {
                change(&|all| all.takes.clear())
            }),
        ]),
    ]
}
