//! The card on top of the Calculator, which answers in the machine's terms, and the machines that are saved.

use std::sync::Arc;

use chipfit_engine::cutting::Computed;
use chipfit_engine::data::Factor;
use chipfit_engine::format::heading;
use chipfit_engine::study::{Edit, Limit, Machine, SetupKey};
use chipfit_engine::table::Meaning;
use chipfit_engine::{Analysis, Error, QuantityId, Result, Severity};
use chipfit_report::{Block, Card};
use leptos::prelude::*;

use super::optimise;
use crate::browser::{self, storage};
use crate::state::{App, Choices, Keeper, derived};
use crate::widgets::blocks::{problem, results};
use crate::widgets::controls::{
    button, card, fold, group, link, live, measure_field, note, paragraph, select, text_field,
};
use crate::widgets::layout::{self, Tile};
use crate::widgets::progress::awaited;
use crate::widgets::setup;

#[derive(Clone, Copy)]
pub struct MachineCard {
    app: App,
    keeper: Keeper,
    optimise: optimise::Page,
    answer: Memo<Arc<Option<Result<Card>>>>,
    /// Counts the changes to the saved machines.
    saves: RwSignal<u32>,
}

/// The field for the finish, which is an upper limit on the study's roughness.
fn finish_field(app: App, analysis: &Analysis) -> Option<AnyView> {
    let mut responses = analysis.data().ok()?.responses.iter();
    let roughness = responses.find(|response| response.meaning == Some(Meaning::Roughness))?;
    let id = QuantityId::Response(roughness.id);
    let is_it = move |limit: &Limit| limit.quantity == id && limit.upper;
    let limits = analysis
        .study()
        .aims
        .limits
        .iter()
        .filter(|limit| is_it(limit));
    let finish = limits.map(|limit| limit.value).reduce(f64::min);
    let set = move |finish: Option<f64>| {
        let mut aims = app.study.read_untracked().aims.clone();
        aims.limits.retain(|limit| !is_it(limit));
        aims.limits
            .extend(finish.map(|finish| Limit::new(id, true, finish)));
        app.try_edit(Edit::Aims(aims))
    };
    let name = format!("Finish: {} at most", roughness.name);
    Some(measure_field(&name, &roughness.unit, finish, "", set))
}

/// The field for a diameter that the study varied, which the search would otherwise choose.
fn held_diameter(app: App, analysis: &Analysis) -> Option<AnyView> {
    let mut factors = analysis.data().ok()?.factors.iter();
    let factor = factors
        .find(|factor| factor.meaning == Some(Meaning::Diameter))?
        .clone();
    let held = analysis.study().aims.holds.chosen(&factor.id).cloned();
    let label = heading("Diameter", &factor.unit);
    Some(text_field(
        &label,
        held.unwrap_or_default(),
        "the best",
        move |text| {
            let value = (!text.trim().is_empty())
                .then(|| factor.parse(&text))
                .transpose()?;
            let mut aims = app.study.read_untracked().aims.clone();
            aims.holds
                .choose(factor.id, value.map(|value| factor.label(value)));
            app.try_edit(Edit::Aims(aims))
        },
    ))
}

/// A choice for each categorical factor, since the material in the chuck is seldom the search's to choose.
fn held_levels(app: App, analysis: &Analysis) -> Vec<AnyView> {
    let choice = |factor: &Factor| {
        let labels = factor.labels.as_ref().filter(|_| !factor.is_block)?;
        let levels = labels.iter().map(|label| (Some(label.clone()), &label[..]));
        let id = factor.id;
        let held = analysis.study().aims.holds.chosen(&id).cloned();
        Some(select(
            &format!("{} in use", factor.name),
            [(None, "the best")].into_iter().chain(levels),
            &held,
            move |level| {
                let mut aims = app.study.read_untracked().aims.clone();
                aims.holds.choose(id, level);
                app.edit(Edit::Aims(aims));
            },
        ))
    };
    let factors = analysis.data().map_or(&[][..], |data| &data.factors);
    factors.iter().filter_map(choice).collect()
}

/// A list in large type, whose lines break only between its items.
fn large(class: &'static str, list: &str) -> AnyView {
    let item = |item: &str| view! { <span>{item.trim_end().to_string()}</span>" " };
    view! { <p class=class>{list.split_inclusive(", ").map(item).collect_view()}</p> }.into_any()
}

impl MachineCard {
    pub fn new(app: App, keeper: Keeper, optimise: optimise::Page) -> Self {
        Self {
            app,
            keeper,
            optimise,
            answer: derived(move || optimise.card()),
            saves: RwSignal::new(0),
        }
    }

    pub fn view(self) -> AnyView {
        let app = self.app;
        live(move || {
            let analysis = app.analysis.get();
            let is_cut = analysis.data().is_ok_and(|data| {
                let meanings = data.factors.iter().filter_map(|factor| factor.meaning);
                meanings.into_iter().any(|meaning| {
                    meaning.is_feed()
                        || matches!(
                            meaning,
                            Meaning::CuttingSpeed | Meaning::SpindleSpeed | Meaning::AxialDepth
                        )
                })
            });
            let has_question = app.can_edit() || !analysis.goals().is_empty();
            if !is_cut || !has_question || app.mode.read().hides_optimum {
                return vec![];
            }
            let answer = awaited(self.optimise.search.job, "Searching", move || self.answer());
            let form = live(move || if app.can_edit() { self.form() } else { vec![] });
            vec![group(
                "machine",
                vec![card(
                    "At the machine",
                    vec![group("question", vec![form]), answer],
                )],
            )]
        })
    }

    fn saved(self) -> Vec<(String, Machine)> {
        self.saves.track();
        if self.keeper.may_store() {
            storage::machines()
        } else {
            vec![]
        }
    }

    /// The name under which the study's machine is saved; empty if it is not.
    fn name(self) -> String {
        let own = Machine::of(&self.app.study.read().setup);
        let found = self
            .saved()
            .into_iter()
            .find(|(_, machine)| *machine == own);
        found.map(|(name, _)| name).unwrap_or_default()
    }

    fn keep(self, name: String, machine: Option<Machine>) -> Result<()> {
        let mut machines = storage::machines();
        machines.choose(name, machine);
        if !storage::keep_machines(&machines) {
            return Err(Error::new(
                "The browser's storage is blocked or full, so the machine is kept only in this study.",
            ));
        }
        self.saves.update(|saves| *saves += 1);
        Ok(())
    }

    fn saving(self) -> AnyView {
        let app = self.app;
        let name = self.name();
        let save = move |name: String| {
            let machine = Machine::of(&app.study.read_untracked().setup);
            if machine == Machine::default() {
                return Err(Error::new("Give the machine's limits or steps first."));
            }
            let name = name.trim();
            if name.is_empty() {
                Ok(())
            } else {
                self.keep(name.into(), Some(machine))
            }
        };
        let field = text_field(
            "Save this machine as",
            name.clone(),
            "a name, for use in any study",
            save,
        );
        let forget = (!name.is_empty()).then(|| {
            link("Forget this machine", move || {
                app.report(self.keep(name.clone(), None))
            })
        });
        layout::fields([field].into_iter().chain(forget).collect())
    }

    fn form(self) -> Vec<AnyView> {
        let app = self.app;
        let analysis = app.analysis.get();
        let mut fields = Vec::new();
        if analysis.kinematics().is_in_table(SetupKey::Diameter) {
            fields.extend(held_diameter(app, &analysis));
        } else {
            fields.push(setup::study_field(app, SetupKey::Diameter));
        }
        fields.extend(held_levels(app, &analysis));
        fields.extend(finish_field(app, &analysis));
        fields.push(setup::study_field(app, SetupKey::MaxPower));
        let saved = self.saved();
        if !saved.is_empty() {
            let name = self.name();
            let unsaved = name
                .is_empty()
                .then(|| (String::new(), "Choose…".to_string()));
            let names = unsaved
                .into_iter()
                .chain(saved.iter().map(|(name, _)| (name.clone(), name.clone())));
            let machines = saved.clone();
            fields.push(select("Saved machine", names, &name, move |name| {
                if let Some(machine) = machines.chosen(&name) {
                    app.edit(machine.edit());
                }
            }));
        }
        let more = || {
            let keys = [
                SetupKey::MaxTorque,
                SetupKey::MaxSpeed,
                SetupKey::IdlePower,
                SetupKey::Efficiency,
            ];
            let mut parts = vec![
                setup::study_fields(app, &keys),
                setup::steps(app, &analysis),
            ];
            parts.extend(self.keeper.may_store().then(|| self.saving()));
            parts
        };
        vec![
            layout::fields(fields),
            fold(app, "Machine limits and steps", false, &more),
        ]
    }

    fn answer(self) -> Vec<AnyView> {
        let app = self.app;
        let analysis = app.analysis.get();
        let card = match &*self.answer.get() {
            None => {
                return vec![note(
                    "Give a finish or a limit of the machine, and get the speed and feed that cut fastest. A value may have its unit, such as 4 hp.",
                )];
            }
            Some(Err(error)) => return vec![problem(app, error)],
            Some(Ok(card)) => card.clone(),
        };
        // No numbers to set a machine by, while one of its limits cannot be checked.
        let mut unchecked = card.findings.clone();
        unchecked.retain(|finding| {
            finding.code == "machine-limit" && finding.severity == Severity::Warning
        });
        if !unchecked.is_empty() {
            return results(app, &Ok(vec![Block::Findings(unchecked)]));
        }
        let tile = |reading: &chipfit_report::sections::Reading| {
            let small_print = reading.interval.clone();
            view! { <Tile name=reading.name.clone() value=reading.value.clone() small_print /> }
                .into_any()
        };
        let words = [&card.dials, &card.others]
            .into_iter()
            .filter(|part| !part.is_empty());
        let mut parts: Vec<AnyView> = words
            .zip(["dials", "dials others"])
            .map(|(words, class)| large(class, words))
            .collect();
        let lacking = analysis
            .quantity(QuantityId::Computed(Computed::SpindleSpeed))
            .err();
        parts.push(paragraph("", &card.reason));
        parts.push(note(lacking.map(|error| error.message).unwrap_or_default()));
        parts.push(group(
            "readings-at-machine",
            card.readings.iter().map(tile).collect(),
        ));
        parts.extend(results(
            app,
            &Ok(vec![Block::Findings(card.findings.clone())]),
        ));
        parts.push(layout::row(self.actions(&analysis, card)));
        parts
    }

    fn actions(self, analysis: &Arc<Analysis>, card: Card) -> Vec<AnyView> {
        let app = self.app;
        let settings = card.settings.clone();
        let printed = analysis.clone();
        let held = analysis.clone();
        let mut actions = vec![
            button("Print a setup sheet", move || {
                browser::print_only(&card.setup_sheet(&printed, &self.name()))
            }),
            button("Show these settings below", move || {
                if let Ok(data) = held.data() {
                    app.hold_all(data, &settings);
                }
            }),
        ];
        let fastest = QuantityId::Computed(Computed::RemovalRate);
        let has_other_goal = analysis.goals().iter().any(|goal| goal.quantity != fastest);
        if has_other_goal && app.can_edit() && !analysis.limits().is_empty() {
            actions.push(link(
                "Go for the greatest removal rate instead",
                move || {
                    let mut aims = app.study.read_untracked().aims.clone();
                    aims.goals.clear();
                    app.edit(Edit::Aims(aims));
                },
            ));
        }
        actions
    }
}
