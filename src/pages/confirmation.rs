//! Confirmation runs at some settings: their fields, and their verdict at the optimum or at Taguchi's levels.

use chipfit_engine::data::{Dataset, Factor, Response};
use chipfit_engine::format::plain;
use chipfit_engine::study::{Confirmation, Edit, ResponseId};
use chipfit_engine::table::{ColumnId, parse_measure};
use chipfit_engine::taguchi::Taguchi;
use chipfit_engine::{Analysis, QuantityId, Result, lab};
use chipfit_report::{Optimum, sections};
use leptos::prelude::*;

use crate::state::{App, Choices, Tab, by_column};
use crate::widgets::blocks::results;
use crate::widgets::controls::{button_if, fold, group, note, primary, select, text_field};
use crate::widgets::layout;

/// The responses that are entered, and not worked out.
pub fn measured<'a>(analysis: &Analysis, data: &'a Dataset) -> Vec<&'a Response> {
    let table = &analysis.study().table;
    let is_entered = |id: &ColumnId| {
        table
            .column(*id)
            .is_some_and(|column| column.formula.is_none())
    };
    data.responses
        .iter()
        .filter(|response| response.columns.first().is_some_and(is_entered))
        .collect()
}

/// Numbers with spaces or semicolons between them. Each is in `unit`, unless another follows it.
pub fn readings_in(text: &str, unit: &str) -> Result<Vec<f64>> {
    let words = text
        .split([' ', ';', '\t'])
        .map(|word| word.trim_end_matches(','));
    let mut readings: Vec<String> = Vec::new();
    // 134,138,141 is three readings, and not one in the millions.
    let is_list = |word: &str| word.matches(',').count() > 1 || word.matches('.').count() > 1;
    let words = words.flat_map(|word| word.split(move |c| c == ',' && is_list(word)));
    for word in words.filter(|word| !word.is_empty()) {
        match readings.last_mut() {
            Some(last) if word.starts_with(char::is_alphabetic) => *last += &format!(" {word}"),
            _ => readings.push(word.into()),
        }
    }
    readings
        .iter()
        .map(|reading| parse_measure(reading, unit))
        .collect()
}

/// The indices of the study's confirmation runs at some settings, and each response's readings in them.
fn runs_at(analysis: &Analysis, data: &Dataset, settings: &[f64]) -> Vec<(usize, Vec<Vec<f64>>)> {
    let runs = data.confirmed(analysis.study()).into_iter().enumerate();
    runs.filter(|(_, run)| run.is_at(data, settings))
        .map(|(index, run)| (index, run.readings))
        .collect()
}

/// Gives the runs at `settings` these readings of a response: to each run as many as the table has columns for.
fn enter(app: App, settings: &[f64], response: &Response, values: &[f64]) -> Result<()> {
    let analysis = app.analysis.get_untracked();
    let data = analysis.data()?;
    let mut all = analysis.study().confirmations.clone();
    let mut places: Vec<usize> = runs_at(&analysis, data, settings)
        .into_iter()
        .map(|(index, _)| index)
        .collect();
    for &place in &places {
        all[place].readings.retain(|(id, _)| !matches!(id, ResponseId::Column(column) if response.columns.contains(column)));
    }
    for (index, readings) in values.chunks(response.columns.len()).enumerate() {
        if index == places.len() {
            places.push(all.len());
            all.push(data.confirmation_at(settings));
        }
        all[places[index]]
            .readings
            .push((response.id, readings.into()));
    }
    all.retain(|run| !run.readings.is_empty());
    app.try_edit(Edit::Confirmations(all))
}

/// A field for each response's readings at `settings`. `entered` is called when any are typed.
fn fields(
    app: App,
    analysis: &Analysis,
    data: &Dataset,
    settings: &[f64],
    entered: impl Fn() + Clone + 'static,
) -> AnyView {
    if analysis.study().attempt.is_some() && app.can_edit() {
        let settings = settings.to_vec();
        let run = move || {
            let edit = lab::confirm(&app.analysis.get_untracked(), &settings);
            app.report(edit.and_then(|edit| app.try_edit(edit)));
        };
        return layout::row(vec![
            primary("Run this confirmation", run),
            note("It takes one run of the budget."),
        ]);
    }
    let runs = runs_at(analysis, data, settings);
    let field = |response: &Response| {
        let index = data.response_index(response.id).unwrap_or(0);
        let typed: Vec<String> = runs
            .iter()
            .flat_map(|(_, readings)| &readings[index])
            .map(|value| plain(*value))
            .collect();
        let label = format!("Measured {}", response.heading());
        let (response, settings, entered) = (response.clone(), settings.to_vec(), entered.clone());
        text_field(&label, typed.join(" "), "", move |text| {
            enter(
                app,
                &settings,
                &response,
                &readings_in(&text, &response.unit)?,
            )?;
            entered();
            Ok(())
        })
    };
    group(
        "row readings",
        measured(analysis, data)
            .into_iter()
            .filter(|_| app.can_edit())
            .map(field)
            .collect(),
    )
}

/// Taguchi's confirmation experiment at some tested `levels`.
pub fn at_levels(
    app: App,
    analysis: &Analysis,
    result: &Taguchi,
    levels: &[f64],
) -> Result<Vec<AnyView>> {
    let data = analysis.data()?;
    let id = analysis.focus()?.id;
    let initial = result.initial_levels(analysis, id)?;
    let choice = |(index, factor): (usize, &Factor)| {
        let column = factor.id;
        let names = result.sn.factors[index]
            .levels
            .iter()
            .map(|&(level, _)| (factor.label(level), factor.label(level)));
        select(
            &format!("Initial {}", factor.name),
            names,
            &factor.label(initial[index]),
            move |level| {
                // The levels in use before the experiment are the same for every response.
                let analysis = app.analysis.get_untracked();
                let edit = |response: &Response| {
                    let mut spec = analysis.study().taguchi(response.id);
                    spec.initial.choose(column, Some(level.clone()));
                    Edit::Taguchi(response.id, spec)
                };
                app.edit(Edit::All(
                    analysis
                        .data()
                        .iter()
                        .flat_map(|data| &data.responses)
                        .map(edit)
                        .collect(),
                ));
            },
        )
    };
    let settable = data
        .factors
        .iter()
        .enumerate()
        .filter(|(_, factor)| !factor.is_block && app.can_edit());
    let hint = format!(
        "Run {} and type the readings, with spaces between them. They stay apart from the array.",
        data.settable(levels)
    );
    Ok(vec![
        note(if analysis.study().attempt.is_some() {
            "These levels are the best for this one result. They take no account of the task's goal and limits, as Optimise does."
        } else if app.can_edit() {
            &hint
        } else {
            ""
        }),
        fields(app, analysis, data, levels, || {}),
        group(
            "",
            results(app, &sections::taguchi_gain(analysis, id, result, levels)),
        ),
        layout::row(settable.map(choice).collect()),
    ])
}

/// The confirmation runs on Optimise.
#[derive(Clone, Copy)]
pub struct AtOptimum {
    app: App,
    /// The settings that were run. They stay once anything is entered, wherever the optimum goes next.
    ran_at: RwSignal<Vec<(ColumnId, f64)>>,
}

impl AtOptimum {
    pub fn new(app: App) -> Self {
        let ran_at = RwSignal::<Vec<_>>::default();
        Effect::new(move || {
            app.opening.track();
            ran_at.set(vec![]);
        });
        Self { app, ran_at }
    }

    pub fn view(self, settings: &[f64]) -> AnyView {
        let analysis = self.app.analysis.get();
        let study = analysis.study();
        let has_runs = !study.confirmations.is_empty() || study.attempt.is_some();
        fold(self.app, "Confirmation runs", has_runs, &|| {
            analysis
                .data()
                .map(|data| self.form(&analysis, data, settings))
                .unwrap_or_default()
        })
    }

    /// The edit that moves the runs at `settings` into the run table.
    fn moved(analysis: &Analysis, data: &Dataset, settings: &[f64]) -> Option<Edit> {
        let runs = runs_at(analysis, data, settings);
        let row = |(later, (_, readings)): (usize, &(usize, Vec<Vec<f64>>))| {
            let cells = data
                .responses
                .iter()
                .zip(readings)
                .flat_map(|(response, values)| {
                    response.columns.iter().copied().zip(values.iter().copied())
                });
            data.row(
                &analysis.study().table,
                later,
                settings,
                &cells.collect::<Vec<_>>(),
            )
        };
        let others = analysis
            .study()
            .confirmations
            .iter()
            .enumerate()
            .filter(|(place, _)| runs.iter().all(|(index, _)| index != place));
        let others: Vec<Confirmation> = others.map(|(_, run)| run.clone()).collect();
        let rows = runs.iter().enumerate().map(row).collect();
        (!runs.is_empty()).then_some(Edit::All(vec![
            Edit::AddRuns { before: None, rows },
            Edit::Confirmations(others),
        ]))
    }

    fn form(self, analysis: &Analysis, data: &Dataset, optimum: &[f64]) -> Vec<AnyView> {
        let app = self.app;
        let kept = |(factor, &best): (&Factor, &f64)| {
            self.ran_at
                .read()
                .chosen(&factor.id)
                .copied()
                .unwrap_or(best)
        };
        let ran_at: Vec<f64> = data.factors.iter().zip(optimum).map(kept).collect();
        let named = by_column(data, &ran_at);
        let setting = |(factor, &value): (&Factor, &f64)| {
            let (run_factor, named) = (factor.clone(), named.clone());
            text_field(
                &format!("Run at {}", factor.heading()),
                factor.label(value),
                "",
                move |text| {
                    let mut ran_at = named.clone();
                    ran_at.choose(run_factor.id, Some(run_factor.parse(&text)?));
                    self.ran_at.set(ran_at);
                    Ok(())
                },
            )
        };
        let settings = data
            .factors
            .iter()
            .zip(&ran_at)
            .filter(|(factor, _)| !factor.is_block)
            .map(setting)
            .collect();
        let runs = runs_at(analysis, data, &ran_at);
        let judged = |(index, response): (usize, &Response)| {
            let readings = runs
                .iter()
                .map(|(_, readings)| &readings[index])
                .filter(|values| !values.is_empty());
            let means = readings.map(|values| values.iter().sum::<f64>() / values.len() as f64);
            Some((
                analysis.quantity(QuantityId::Response(response.id)).ok()?,
                means.collect(),
            ))
        };
        let judged: Vec<_> = data
            .responses
            .iter()
            .enumerate()
            .filter_map(judged)
            .collect();
        let moved = Self::moved(analysis, data, &ran_at).filter(|_| app.can_edit());
        let can_add = moved.is_some();
        // In a lab, the last confirmation run is the student's answer.
        let is_lab = analysis.study().attempt.is_some();
        let add = move || {
            app.edit(Edit::All(moved.iter().cloned().collect()));
            self.ran_at.set(vec![]);
            app.show(Tab::Data);
        };
        let elsewhere = analysis.study().confirmations.len() > runs.len();
        vec![
            note(if ran_at == optimum && is_lab {
                "Run the optimum, or other settings, on the virtual machine."
            } else if ran_at == optimum {
                "Run the optimum and type the readings, with spaces between them. They are saved apart from the design."
            } else {
                "These are not the settings of the optimum above. The results are judged at the settings that were run."
            }),
            layout::row(settings),
            fields(app, analysis, data, &ran_at, move || {
                self.ran_at.set(named.clone())
            }),
            group(
                "",
                results(app, &Ok(Optimum::confirmation(analysis, &ran_at, &judged))),
            ),
            layout::row(vec![
                if is_lab {
                    note("")
                } else {
                    button_if(can_add, "Add these runs to the table", add)
                },
                button_if(ran_at != optimum, "Back to the optimum", move || {
                    self.ran_at.set(vec![])
                }),
                note(if elsewhere {
                    "The confirmation runs at other settings are on Model."
                } else {
                    ""
                }),
            ]),
        ]
    }
}
