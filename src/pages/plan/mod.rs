//! The Plan tab: from a design and its factors to a run sheet, and the next runs of the open study.

mod cards;
mod draft;
mod form;
mod further_runs;

use std::sync::Arc;

use chipfit_engine::design::{Capability, Experiment, Kind};
use chipfit_engine::study::{ColumnEdit, Edit, Family, Study};
use chipfit_engine::table::{Column, Role};
use chipfit_engine::{Analysis, Result, lab};
use chipfit_report::{Block, render, sections};
use leptos::prelude::*;

use self::cards::Card;
use self::draft::Draft;
use self::form::{Form, model_choice};
use self::further_runs::FurtherRuns;
use crate::browser;
use crate::state::{App, Keeper, Tab, Task};
use crate::widgets::blocks::{Pick, picking, select_run};
use crate::widgets::controls::{
    button, fold, group, is_unfolded, live, note, number_field, paragraph, primary,
};
use crate::widgets::layout::{self, Split};
use crate::widgets::progress::{awaited, dimmed_during};

const MORE: &str = "More designs";
const CAPABILITY: &str = "What this design can do";

struct Made {
    experiment: Experiment,
    /// Of the planned study.
    analysis: Analysis,
    blocks: Vec<Block>,
}

async fn make(experiment: Result<Experiment>) -> Result<Arc<Made>> {
    let experiment = experiment?;
    let (analysis, planned) = experiment.make().await?;
    let blocks = sections::design(
        experiment.plan.kind,
        &experiment.plan.factors,
        &planned,
        &analysis,
    )?;
    Ok(Arc::new(Made {
        experiment,
        analysis,
        blocks,
    }))
}

struct Judged {
    family: Family,
    blocks: Vec<Block>,
    alternatives: Vec<Kind>,
}

async fn judge(made: Arc<Made>) -> Result<Judged> {
    let own = Capability::of(&made.analysis).await?;
    let others = made.experiment.alternatives(&own).await;
    Ok(Judged {
        blocks: sections::capability(made.experiment.plan.kind, &own, &others),
        alternatives: others.iter().map(|(kind, _)| *kind).collect(),
        family: own.family,
    })
}

#[derive(Clone, Copy)]
pub struct Page {
    app: App,
    keeper: Keeper,
    draft: RwSignal<Draft>,
    first_cards: Memo<Vec<Card>>,
    more_cards: Memo<Vec<Card>>,
    made: Task<Result<Arc<Made>>>,
    judged: Task<Result<Judged>>,
    further: FurtherRuns,
}

impl Page {
    pub fn new(app: App, keeper: Keeper) -> Self {
        let draft = RwSignal::<Draft>::default();
        let cards = |are_first: bool| {
            Memo::new(move |_| {
                let kinds =
                    Kind::plannable().filter(|kind| cards::FIRST.contains(kind) == are_first);
                kinds
                    .map(|kind| Card::new(kind, &draft.read().factors))
                    .collect()
            })
        };
        let made = Task::new(move || {
            let experiment = || draft.read().experiment(&app.study.get());
            (app.tab.get() == Tab::Plan).then(|| make(experiment()))
        });
        let is_judged = Memo::new(move |_| is_unfolded(app, CAPABILITY, false));
        let judged = Task::new(move || {
            let made = made.result.get().filter(|_| is_judged.get())?;
            Some(judge((*made).clone().ok()?))
        });
        Effect::new(move || {
            app.opening.track();
            draft.maybe_update(|draft| std::mem::take(&mut draft.keeps_runs));
            let study = app.study.get_untracked();
            if let Some(attempt) = &study.attempt {
                draft.set(Draft::for_lab(&study, attempt));
            }
        });
        Self {
            app,
            keeper,
            draft,
            first_cards: cards(true),
            more_cards: cards(false),
            made,
            judged,
            further: FurtherRuns::new(app),
        }
    }

    fn cards(self, cards: Memo<Vec<Card>>) -> AnyView {
        let chosen = self.draft.read().plan.kind;
        group(
            "cards patterns",
            cards
                .read()
                .iter()
                .map(|card| card.view(self.draft, chosen))
                .collect(),
        )
    }

    pub fn view(self) -> Vec<AnyView> {
        let app = self.app;
        let designs = live(move || {
            vec![
                self.cards(self.first_cards),
                fold(app, MORE, false, &|| vec![self.cards(self.more_cards)]),
            ]
        });
        let form = live(move || Form::view(app, self.draft));
        let capability = move || {
            let judged = awaited(self.judged.job, "Weighing the design", move || {
                self.capability()
            });
            vec![live(move || self.capability_form()), judged]
        };
        let results = vec![
            awaited(self.made.job, "Planning", move || self.opening()),
            live(move || vec![fold(app, CAPABILITY, false, &capability)]),
            dimmed_during(self.made.job, live(move || self.sheet())),
        ];
        vec![
            group("designs", vec![designs]),
            view! { <Split results form form_first=true /> }.into_any(),
            live(move || {
                (!app.study.read().table.runs.is_empty())
                    .then(|| self.further.view())
                    .into_iter()
                    .collect()
            }),
        ]
    }

    /// The report says what the design can do if the user has looked at that.
    fn planned_study(self, made: &Made) -> Result<Study> {
        let study = made.analysis.study();
        let mut planning = study.planning.clone();
        if untrack(|| is_unfolded(self.app, CAPABILITY, false)) {
            planning.get_or_insert_default().effect.get_or_insert(2.0);
        }
        study.edited(Edit::Planning(planning))
    }

    fn start(self, made: &Made) -> Result<()> {
        let study = self.planned_study(made)?;
        let kept = made.experiment.base.table.runs.len();
        let open = self.app.study.get_untracked();
        if kept == 0 && open.attempt.is_some() {
            let mut edits = vec![lab::take_design(&open, &study.table)?];
            if lab::pending(&open).len() == open.table.runs.len() {
                edits.push(Edit::Planning(study.planning));
            }
            self.app.try_edit(Edit::All(edits))?;
        } else if kept == 0 {
            self.keeper.open_new(study);
        } else {
            let rows = study.table.runs[kept..]
                .iter()
                .map(|run| run.cells.to_vec())
                .collect();
            let is_new_factor = |column: &&Column| {
                column.role == Role::Factor
                    && open
                        .table
                        .column(column.id)
                        .is_some_and(|old| old.role != Role::Factor)
            };
            let factors = study.table.columns.iter().filter(is_new_factor);
            let mut added: Vec<Edit> = factors
                .map(|column| Edit::Column(column.id, ColumnEdit::Role(Role::Factor)))
                .collect();
            added.extend([
                Edit::AddRuns { before: None, rows },
                Edit::Planning(study.planning),
            ]);
            self.app.try_edit(Edit::All(
                [&self.draft.read_untracked().setup[..], &added].concat(),
            ))?;
            self.draft.write().keeps_runs = false;
        }
        self.app.show(Tab::Data);
        // The button that had the focus is gone, and on a phone it stood far down the page.
        crate::browser::focus("tab-data");
        Ok(())
    }

    /// The design in a sentence, what can be done with it, and the warnings about it.
    fn opening(self) -> Vec<AnyView> {
        let app = self.app;
        let made = match self.made.result.get().as_deref() {
            Some(Ok(made)) => made.clone(),
            // What is missing is asked for by the form beside it, not by the open study's setup.
            Some(Err(error)) => return vec![paragraph("problem", &error.message)],
            None => return vec![],
        };
        let mut parts = picking(app, &made.blocks[..2], &select_run(app));
        let label = if made.experiment.base.table.runs.is_empty() {
            "Use this design"
        } else {
            "Add the new runs to the study"
        };
        let printed = made.clone();
        let mut actions = Vec::from_iter(
            app.can_edit()
                .then(|| primary(label, move || app.report(self.start(&made)))),
        );
        actions.push(button("Print the run sheet", move || {
            browser::print_only(&render::run_sheet(&printed.analysis))
        }));
        actions.push(note(if app.study.read().attempt.is_some() {
            "Then run the experiments."
        } else {
            "Then type the results in, or paste the filled-in sheet."
        }));
        parts.insert(1, layout::row(actions));
        parts
    }

    fn sheet(self) -> Vec<AnyView> {
        match self.made.result.get().as_deref() {
            Some(Ok(made)) => picking(self.app, &made.blocks[2..], &select_run(self.app)),
            _ => vec![],
        }
    }

    fn capability_form(self) -> Vec<AnyView> {
        let draft = self.draft;
        let usual = match self.judged.result.get().as_deref() {
            Some(Ok(judged)) => judged.family.clone(),
            _ => Family::Linear,
        };
        let set = move |effect: Option<f64>| {
            let mut planning = draft.read_untracked().planning.clone();
            planning.effect = effect;
            Study::default().edited(Edit::Planning(Some(planning.clone())))?;
            draft.write().planning = planning;
            Ok(())
        };
        let mut fields = vec![number_field(
            "Effect to find (σ)",
            draft.read().planning.effect,
            "2",
            set,
        )];
        fields
            .extend((draft.read().plan.kind != Kind::Optimal).then(|| model_choice(draft, &usual)));
        fields.push(note(
            "The change from a factor's low to its high end, over the scatter σ of repeated runs.",
        ));
        vec![layout::row(fields)]
    }

    fn capability(self) -> Vec<AnyView> {
        match self.judged.result.get().as_deref() {
            Some(Ok(judged)) => {
                let kinds = judged.alternatives.clone();
                let family = judged.family.clone();
                let choose: Pick = std::rc::Rc::new(move |index| {
                    let mut draft = self.draft.write();
                    if let Some(&kind) = kinds.get(index) {
                        draft.choose(kind);
                        draft.planning.model = family.clone();
                    }
                });
                picking(self.app, &judged.blocks, &choose)
            }
            Some(Err(error)) => vec![paragraph("problem", &error.message)],
            None => vec![],
        }
    }
}
