//! Runs a stranger's JavaScript in QuickJS, which is given no way to reach files, the network or the process.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use glowbench_project::import::layout::{MAX_FUNCTION_BYTES, MAX_FUNCTION_SECONDS, Stopped};
use rquickjs::{Context, Runtime};

const STACK_BYTES: usize = 1 << 20;

fn evaluate(script: String, deadline: Instant) -> rquickjs::Result<String> {
    let runtime = Runtime::new()?;
    runtime.set_memory_limit(MAX_FUNCTION_BYTES);
    runtime.set_max_stack_size(STACK_BYTES);
    runtime.set_interrupt_handler(Some(Box::new(move || Instant::now() > deadline)));
    Context::full(&runtime)?.with(|context| context.eval(script))
}

/// The string that a script ends in.
pub fn run(script: &str) -> Result<String, Stopped> {
    let limit = Duration::from_secs(MAX_FUNCTION_SECONDS.into());
    let ((sender, receiver), script, deadline) = (mpsc::channel(), script.to_owned(), Instant::now() + limit);
    // QuickJS cannot be interrupted inside some of its own functions, so this thread may be left behind.
    let worker = thread::Builder::new().stack_size(8 * STACK_BYTES);
    worker.spawn(move || sender.send(evaluate(script, deadline).ok())).or(Err(Stopped::NoEngine))?;
    match receiver.recv_timeout(limit) {
        Ok(Some(text)) => Ok(text),
        Err(RecvTimeoutError::Timeout) => Err(Stopped::Time),
        _ if Instant::now() > deadline => Err(Stopped::Time),
        _ => Err(Stopped::Memory),
    }
}
