//! Times each stage on its own: `ASPECTLINT_BENCH_PATH=FOLDER cargo bench --bench stages`.
//!
//! Without the variable it runs on the demo solution.

use std::path::PathBuf;

use aspectlint_indexer::{Graph, IndexOptions, index, load_workspace};
use aspectlint_lints::Context;
use aspectlint_project::{LoadOptions, Workspace};
use aspectlint_resolver::resolve;
use divan::Bencher;
use divan::counter::BytesCount;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let pool = rayon::ThreadPoolBuilder::new().stack_size(64 << 20);
    pool.build_global().expect("the thread pool is set up once");
    divan::main();
}

#[divan::bench(sample_count = 10)]
fn load_projects() -> Workspace {
    aspectlint_project::load(&path(), &LoadOptions::default()).expect("the path holds C#")
}

#[divan::bench(sample_count = 10)]
fn load_projects_warm(bencher: Bencher<'_, '_>) {
    let cache = tempfile::tempdir().expect("a temporary folder");
    let load = || load_workspace(&path(), &LoadOptions::default(), Some(cache.path()));
    load().expect("the path holds C#");
    bencher.bench(load);
}

/// On one thread, and without reading the files.
#[divan::bench(sample_count = 5)]
fn extract(bencher: Bencher<'_, '_>) {
    let workspace = load_projects();
    let paths = workspace.projects.iter().flat_map(|project| &project.sources);
    let texts: Vec<String> = paths.filter_map(|path| std::fs::read_to_string(path).ok()).collect();
    let bytes = BytesCount::new(texts.iter().map(String::len).sum::<usize>());
    bencher.counter(bytes).bench(|| {
        texts.iter().map(|text| aspectlint_extractor::extract(text, &[]).types.len()).sum::<usize>()
    });
}

#[divan::bench(sample_count = 5)]
fn index_cold(bencher: Bencher<'_, '_>) {
    bencher
        .with_inputs(load_projects)
        .bench_values(|workspace| index(workspace, &IndexOptions::default()));
}

#[divan::bench(sample_count = 10)]
fn index_warm(bencher: Bencher<'_, '_>) {
    let cache = tempfile::tempdir().expect("a temporary folder");
    let index = |workspace| {
        index(
            workspace,
            &IndexOptions { cache_folder: Some(cache.path().into()), ..Default::default() },
        )
    };
    index(load_projects()).save_cache();
    bencher.with_inputs(load_projects).bench_values(index);
}

/// The graph keeps what it binds and parses on request, so only the first sample pays for that.
#[divan::bench(sample_count = 10)]
fn resolve_aspects(bencher: Bencher<'_, '_>) {
    let graph = graph();
    bencher.bench(|| resolve(&graph));
}

#[divan::bench(sample_count = 10)]
fn run_rules(bencher: Bencher<'_, '_>) {
    let graph = graph();
    let resolution = resolve(&graph);
    bencher.bench(|| aspectlint_lints::check(&Context::new(&resolution), |_| true));
}

fn path() -> PathBuf {
    let demo = || PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("corpus/demo");
    std::env::var_os("ASPECTLINT_BENCH_PATH").map_or_else(demo, PathBuf::from)
}

fn graph() -> Graph {
    index(load_projects(), &IndexOptions::default())
}
