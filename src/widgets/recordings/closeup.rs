//! One take from close by: its trace with the window's edges, its spectrum and its values.

use std::sync::Arc;

use chipfit_engine::signal::{Cut, Request, View};
use chipfit_engine::study::Take;
use chipfit_engine::table::RunId;
use chipfit_engine::{Analysis, Error, Result};
use chipfit_report::{Block, sections};
use leptos::prelude::*;
use leptos::task::spawn_local;

use super::reading::{Reading, parsed};
use super::stage::{Span, Stage};
use super::{ID, TakeKey, edit, edit_take, key_of};
use crate::browser::{self, recorder};
use crate::state::App;
use crate::widgets::blocks::results;
use crate::widgets::controls::{button, button_if, group, heading, labelled_measure, note, switch};
use crate::widgets::layout;

const CLOSEUP_ID: &str = "closeup";

#[derive(Clone, Copy)]
pub(super) struct Closeup {
    app: App,
    reading: Reading,
    opened: RwSignal<Option<TakeKey>>,
    /// The index of the channel on show.
    channel: RwSignal<usize>,
    /// The worker's last answer, with the take and channel that it is about.
    view: RwSignal<Option<(TakeKey, usize, Arc<View>)>>,
    stage: Stage,
}

fn find(app: App, key: &TakeKey) -> Option<Arc<Take>> {
    app.study
        .read()
        .recordings
        .takes
        .iter()
        .find(|take| key_of(take) == *key)
        .cloned()
}

impl Closeup {
    pub fn new(app: App, reading: Reading) -> Self {
        let closeup = Self {
            app,
            reading,
            opened: RwSignal::default(),
            channel: RwSignal::default(),
            view: RwSignal::default(),
            stage: Stage::new(app),
        };
        Effect::new(move || {
            app.opening.track();
            closeup.opened.set(None);
        });
        Effect::new(move || _ = closeup.fetch());
        closeup
    }

    fn take(self) -> Option<Arc<Take>> {
        find(self.app, self.opened.read().as_ref()?)
    }

    pub fn is_open(self, key: &TakeKey) -> bool {
        self.opened.read().as_ref() == Some(key)
    }

    pub fn open(self, key: TakeKey) {
        let Some(take) = untrack(|| find(self.app, &key)) else {
            return;
        };
        self.channel.set(take.cut.lead);
        self.stage.reset((take.cut.trace.start, take.cut.trace.end));
        if self.opened.write().replace(key).is_none() || !browser::holds_focus(CLOSEUP_ID) {
            request_animation_frame(|| browser::reveal(CLOSEUP_ID));
        }
    }

    /// Asks the worker for what is on show, whenever that changes.
    fn fetch(self) -> Option<()> {
        let take = self.take()?;
        let rate = self.reading.file_of(&take)?.rate;
        let channel = self.channel.get();
        let spindle = self.app.analysis.read().spindle(take.run);
        let request = Request::View {
            channel,
            shown: self.stage.shown.get(),
            window: (take.cut.start, take.cut.end),
            marked: spindle.tooth_hz().or(spindle.hz()),
        };
        spawn_local(async move {
            let file = recorder::Kept {
                name: &take.file,
                rate,
            };
            match recorder::ask("view", file, &request, Box::new(drop))
                .await
                .map(parsed::<View>)
            {
                Some(Ok(view)) => {
                    self.stage.whole.set_value(view.whole);
                    self.view
                        .set(Some((key_of(&take), channel, Arc::new(view))));
                }
                Some(Err(error)) => self.app.report(Err(error.about(&take.file))),
                None => {}
            }
        });
        Some(())
    }

    /// Measures a take anew: over `window`, or else over the one that is found. `continuing` joins it to the last edit.
    fn measure(self, key: &TakeKey, window: Option<Span>, continuing: bool) -> Option<()> {
        let app = self.app;
        let take = untrack(|| find(app, key))?;
        let rate = untrack(|| self.reading.file_of(&take))?.rate;
        let rpm = Analysis::new(app.study.get_untracked())
            .spindle(take.run)
            .rpm;
        let request = window.map_or(Request::Cuts(vec![rpm]), |window| {
            Request::Between(window, rpm)
        });
        let index = take
            .number
            .filter(|_| window.is_none())
            .map_or(0, |number| number.saturating_sub(1));
        let before = app.study.get_untracked();
        let opening = app.opening.get_untracked();
        spawn_local(async move {
            let file = recorder::Kept {
                name: &take.file,
                rate,
            };
            let Some(answer) = recorder::ask(&take.title(), file, &request, Box::new(drop)).await
            else {
                return;
            };
            let is_overtaken = continuing && !Arc::ptr_eq(&before, &app.study.get_untracked());
            if opening != app.opening.get_untracked() || is_overtaken {
                return;
            }
            app.report(parsed::<Vec<Cut>>(answer).and_then(|cuts| {
                let Some(cut) = cuts.get(index) else {
                    return Ok(());
                };
                let mut recordings = app.study.read_untracked().recordings.clone();
                for other in recordings
                    .takes
                    .iter_mut()
                    .filter(|other| key_of(other) == key_of(&take))
                {
                    Arc::make_mut(other).cut = cut.clone();
                }
                app.apply(
                    chipfit_engine::study::Edit::Recordings(recordings),
                    continuing,
                )
            }));
            self.stage.settle(window);
        });
        Some(())
    }

    /// Gives a take to another run. If that has another spindle speed, its peaks are taken again.
    pub fn rematch(self, key: &TakeKey, run: Option<RunId>) -> Result<()> {
        let before = self.app.study.get_untracked();
        edit_take(self.app, key, &|take| take.run = run)?;
        let study = self.app.study.get_untracked();
        let is_changed = !Arc::ptr_eq(&before, &study);
        let rpm = Analysis::new(study).spindle(run).rpm;
        if let Some(take) =
            untrack(|| find(self.app, key)).filter(|take| is_changed && take.cut.rpm != rpm)
        {
            self.measure(
                key,
                take.cut.is_moved.then_some((take.cut.start, take.cut.end)),
                true,
            );
        }
        Ok(())
    }

    pub fn view(self) -> Vec<AnyView> {
        let Some((take, analysis)) = self.take().zip(self.app.ready()) else {
            return vec![];
        };
        let is_at_hand = self.reading.file_of(&take).is_some();
        let channel = if is_at_hand {
            self.channel.get()
        } else {
            take.cut.lead
        };
        let values = &take.cut.channels[channel.min(take.cut.channels.len() - 1)];
        let key = key_of(&take);
        let view = self
            .view
            .get()
            .filter(|(of, shown, _)| *of == key && *shown == channel && is_at_hand)
            .map(|(.., view)| view);
        let trace = view.as_ref().map_or(&take.cut.trace, |view| &view.trace);
        let is_own = view.is_some() || channel == take.cut.lead;
        let blank = Default::default();
        let figure = sections::trace_figure(
            values,
            if is_own { trace } else { &blank },
            self.stage.shown.get(),
            view.as_ref().and_then(|view| view.baseline),
        );
        let window = (take.cut.start, take.cut.end);
        let can_move = is_at_hand && self.app.can_edit();
        let commit = move |window: Span| _ = self.measure(&key, Some(window), false);
        let spindle = analysis.spindle(take.run);
        let spectrum = view
            .iter()
            .map(|view| sections::spectrum_figure(values, view, spindle));
        let details = [
            Block::Figures(spectrum.collect()),
            Block::Table(sections::cut_values(
                "Over the window, before any scale or sign",
                &take.cut,
            )),
        ];
        let parts = vec![
            self.title(&analysis, &take),
            layout::row(if is_at_hand {
                self.looking(&take, channel)
            } else {
                vec![note(
                    "The study keeps this small trace, and no samples. Add the file again to zoom, see its spectrum or move its window.",
                )]
            }),
            self.stage.view(
                figure,
                window,
                can_move.then(|| std::rc::Rc::new(commit) as _),
            ),
            layout::row(if can_move {
                self.window_form(&take)
            } else {
                vec![]
            }),
            group(
                "",
                results(
                    self.app,
                    &Ok(vec![Block::Findings(analysis.review_take(&take))]),
                ),
            ),
            group("details", results(self.app, &Ok(details.into()))),
        ];
        vec![view! { <div id=CLOSEUP_ID class="card closeup" tabindex="-1" role="group" aria-label="Open recording">{parts}</div> }.into_any()]
    }

    fn title(self, analysis: &Analysis, take: &Take) -> AnyView {
        let app = self.app;
        let takes = &analysis.study().recordings.takes;
        let key = key_of(take);
        let index = takes
            .iter()
            .position(|other| key_of(other) == key)
            .unwrap_or(0);
        let step = |label: &str, by: usize| {
            let next = takes
                .get((index + by) % takes.len().max(1))
                .map(|take| key_of(take));
            button_if(takes.len() > 1, label, move || {
                next.clone().into_iter().for_each(|key| self.open(key))
            })
        };
        let close = move || {
            self.opened.set(None);
            browser::focus(ID);
        };
        let mut actions = vec![step("Previous", takes.len().max(1) - 1), step("Next", 1)];
        actions.extend(app.can_edit().then(|| {
            button("Remove", move || {
                app.report(edit(app, &|recordings| {
                    recordings.takes.retain(|take| key_of(take) != key)
                }));
                close();
            })
        }));
        actions.push(button("Close", close));
        let run = analysis
            .run_number(take.run)
            .map_or("No run".into(), |number| format!("Run {number}"));
        group(
            "line",
            vec![
                heading(&format!("{run}: {}", take.title())),
                layout::row(actions),
            ],
        )
    }

    fn looking(self, take: &Take, channel: usize) -> Vec<AnyView> {
        let stage = self.stage;
        let names = take
            .cut
            .channels
            .iter()
            .map(|values| &values.name)
            .enumerate();
        vec![
            switch("Channel", names, &channel, move |channel| {
                self.channel.set(channel)
            }),
            button("Zoom in", move || stage.zoom(0.5, 0.5)),
            button("Zoom out", move || stage.zoom(2.0, 0.5)),
            button("Whole file", move || {
                stage.shown.set(stage.whole.get_value())
            }),
        ]
    }

    fn window_form(self, take: &Take) -> Vec<AnyView> {
        let Cut {
            start,
            end,
            is_moved,
            ..
        } = take.cut;
        let field = |label: &str, value: f64, window: fn(f64, Span) -> Span| {
            let key = key_of(take);
            labelled_measure(label, "s", Some(value), "", move |typed| {
                let (start, end) = window(typed.unwrap_or(value), (start, end));
                if start >= end {
                    return Err(Error::new("The window must end after it starts."));
                }
                self.measure(&key, Some((start, end)), false);
                Ok(())
            })
        };
        let key = key_of(take);
        vec![
            field("From (s)", start, |typed, (_, end)| (typed, end)),
            field("To (s)", end, |typed, (start, _)| (start, typed)),
            button_if(is_moved, "Find the window again", move || {
                _ = self.measure(&key, None, false)
            }),
            note(
                "Drag an edge, or focus it and use the arrow keys. Drag the trace to move along it.",
            ),
        ]
    }
}
