//! The Report tab. It shows the same HTML that it saves.

use chipfit_report::{Document, Section};
use leptos::prelude::*;

use super::optimise;
use crate::browser::{self, files};
use crate::state::{App, Step, Tab, Task};
use crate::widgets::controls::{button_if, check, group, live, progress};

#[derive(Clone, Copy)]
pub struct Page {
    app: App,
    optimise: optimise::Page,
    left_out: RwSignal<Vec<Section>>,
    body: Task<String>,
}

impl Page {
    pub fn new(app: App, optimise: optimise::Page) -> Self {
        let (left_out, is_shown) = (RwSignal::new(vec![]), Memo::new(move |_| app.tab.get() == Tab::Report));
        let body = Task::new(move || {
            let analysis = is_shown.get().then(|| app.analysis.get())?;
            let (optimum, left_out, mut done) = (optimise.found(), left_out.get(), 0);
            let mut html = Document::new(&analysis, None).head();
            Some(move || {
                let Some((section, _)) = Section::ALL.get(done) else { return Step::Done(std::mem::take(&mut html)) };
                if !left_out.contains(section) {
                    html += &Document::new(&analysis, optimum.as_ref()).section(*section);
                }
                done += 1;
                Step::Going(done as f64 / Section::ALL.len() as f64)
            })
        });
        Self { app, optimise, left_out, body }
    }

    pub fn view(self) -> Vec<AnyView> {
        let tools = live(move || {
            let include = |&(section, title): &(Section, &str)| {
                check(title, !self.left_out.read().contains(&section), move |on| {
                    self.left_out.update(|out| {
                        *out =
                            out.iter().copied().filter(|own| *own != section).chain((!on).then_some(section)).collect()
                    });
                })
            };
            let is_ready = self.body.result.read().is_some()
                && self.body.progress.read().is_none()
                && self.optimise.search.progress.read().is_none();
            let save = move || {
                let (analysis, body) =
                    (self.app.analysis.get_untracked(), self.body.result.get_untracked().unwrap_or_default());
                files::download_text(
                    &format!("{} report", analysis.study().title),
                    "html",
                    &Document::new(&analysis, None).page_around(&body),
                );
            };
            let buttons = [
                button_if(is_ready, "Print or save as PDF", browser::print),
                button_if(is_ready, "Save as HTML", save),
            ];
            vec![group("row", buttons.into()), group("row", Section::ALL.iter().map(include).collect())]
        });
        let html = move || self.body.result.get().map(|html| html.to_string()).unwrap_or_default();
        vec![
            group(
                "screen-only",
                vec![tools, progress(self.optimise.search, "Searching"), progress(self.body, "Writing the report")],
            ),
            view! { <div class="paper" inner_html=html></div> }.into_any(),
        ]
    }
}
