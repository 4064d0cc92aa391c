//! Keeps the waveform viewer supplied.

use glowbench_app::{Report, ScopeQuery, ScopeSource};
use glowbench_engine::Engine;
use glowbench_engine::scope::Scope;

use crate::{now_ms, report};

#[derive(Default)]
pub struct ScopeFeed {
    query: Option<ScopeQuery>,
    scope: Option<Scope>,
    /// Whether the viewer has yet to hear about the query, and whether the scope is older than the latest frame.
    unanswered: bool,
    stale: bool,
    rebuild_at_ms: f64,
}

impl ScopeFeed {
    /// Only the latest query is answered, so a fast drag never builds up a queue.
    pub fn ask(&mut self, query: Option<ScopeQuery>) {
        let signal = |query: Option<ScopeQuery>| query.map(|query| (query.source, query.probe));
        if signal(query) != signal(self.query) {
            (self.scope, self.stale, self.rebuild_at_ms) = (None, true, 0.0);
        }
        (self.query, self.unanswered) = (query, true);
    }

    pub fn frame_sent(&mut self) {
        self.stale |= matches!(self.query, Some(ScopeQuery { source: ScopeSource::Frame(_), .. }));
    }

    /// The signal behind the query has been replaced.
    pub fn invalidate(&mut self) {
        self.stale = true;
    }

    pub fn serve(&mut self, engine: &Engine, bridge: &[Scope]) {
        let Some(query) = self.query else { return };
        let start_ms = now_ms();
        if self.stale && start_ms >= self.rebuild_at_ms {
            self.scope = match query.source {
                ScopeSource::Frame(key) => {
                    engine.design().output_index(key).and_then(|output| engine.scope(output, None, query.probe))
                }
                ScopeSource::Log(number) => engine.scope(0, Some(number), query.probe),
                ScopeSource::Bridge(output) => bridge.get(output).cloned(),
                ScopeSource::Capture => None,
            };
            // Following a live wire may take a tenth of the worker's time.
            self.rebuild_at_ms = now_ms() + (10.0 * (now_ms() - start_ms)).max(100.0);
            (self.stale, self.unanswered) = (false, true);
        }
        if std::mem::take(&mut self.unanswered) {
            report(&Report::View(self.scope.as_ref().map(|scope| Box::new(scope.view(query.viewport)))));
        }
    }
}
