//! The `aspectlint` command: arguments and configuration in, text, JSON or SARIF out.

mod allocator;
mod arguments;
mod commands;
mod config;
mod error;
mod files;
mod findings;
mod output;
mod session;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use crate::arguments::Cli;
use crate::error::{Error, Result, Status, catch_panic};
use crate::output::Output;

/// Enough for the deepest nesting that the limits let through. Only touched pages cost memory.
const STACK_BYTES: usize = 64 << 20;

fn main() -> ExitCode {
    allocator::keep_freed_memory();
    error::record_panics();
    let status = match catch_panic(|| run(&arguments::parse()?)) {
        Ok(status) => status,
        Err(Error::Output(cause)) if cause.kind() == ErrorKind::BrokenPipe => Status::Success,
        Err(error) => {
            output::print_error(&error);
            Status::Failure
        }
    };
    ExitCode::from(status as u8)
}

fn run(cli: &Cli) -> Result<Status> {
    cli.global.color.apply();
    let threads = cli.global.jobs.map_or(0, usize::from);
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).stack_size(STACK_BYTES).build();
    let pool = pool.map_err(|cause| Error::new(format!("cannot start threads: {cause}")))?;
    pool.install(|| {
        let mut output = Output::stdout();
        let status = cli.command.run(&mut output)?;
        error::unless_pipe_closed(output.flush())?;
        Ok(status)
    })
}
