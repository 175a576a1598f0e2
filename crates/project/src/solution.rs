//! Solutions in their three formats: `.sln`, `.slnx` and `.slnf`.

use std::sync::Arc;

use aspectlint_text::LineIndex;
use rustc_hash::FxHashMap;
use serde::Deserialize;

use crate::cache::Cache;
use crate::disk::Disk;
use crate::msbuild::unescape;
use crate::problem::quote_path;
use crate::source::{is_solution, read_text, resolve_conflicts};
use crate::xml::Document;
use crate::{Place, Problem, names, paths};

#[derive(Default)]
pub(crate) struct Solution {
    /// For a filter, the solution that it filters.
    pub(crate) path: String,
    /// The C# projects that exist, sorted.
    pub(crate) projects: Vec<String>,
    pub(crate) problems: Vec<Problem>,
    /// The configuration and platform that a project builds in under the chosen configuration.
    pub(crate) configurations: FxHashMap<String, (String, String)>,
}

/// The solutions that have been read.
pub(crate) struct Solutions<'a> {
    disk: &'a Disk,
    configuration: Option<&'a str>,
    cache: Cache<Arc<Solution>>,
}

#[derive(Deserialize)]
struct FilterFile {
    solution: Filter,
}

#[derive(Deserialize)]
struct Filter {
    path: String,
    projects: Vec<String>,
}

impl<'a> Solutions<'a> {
    pub(crate) fn new(disk: &'a Disk, configuration: Option<&'a str>) -> Self {
        Self { disk, configuration, cache: Cache::default() }
    }

    pub(crate) fn read(&self, path: &str) -> Arc<Solution> {
        self.cache.get_or_compute(path, || {
            Arc::new(match read_text(self.disk, path) {
                Ok(text) => self.parse(path, text),
                Err(cause) => Solution::unreadable(path, &cause),
            })
        })
    }

    pub(crate) fn parse(&self, path: &str, text: String) -> Solution {
        let mut solution = match paths::extension(path).to_ascii_lowercase().as_str() {
            ".slnx" => self.parse_xml(path, text),
            ".slnf" => self.parse_filter(path, &text),
            _ => self.parse_classic(path, text),
        };
        solution.projects.sort();
        solution.projects.dedup();
        solution
    }

    /// The solution that a project is built in: the nearest above it that lists it, else one of
    /// `others`. Among several, one with a PostSharp configuration of its own wins.
    pub(crate) fn holding(&self, project: &str, others: &[String]) -> Option<Arc<Solution>> {
        let above = paths::ancestors(paths::folder_of(project)).flat_map(|folder| {
            let listing = self.disk.list(folder);
            listing.files_ending(".sln").chain(listing.files_ending(".slnx")).collect::<Vec<_>>()
        });
        let holding = above.chain(others.iter().cloned()).map(|path| self.read(&path));
        holding.filter(|solution| solution.holds(project)).min_by_key(|solution| {
            let name = [paths::stem(&solution.path), ".pssln"].concat();
            !self.disk.exists(&paths::child(paths::folder_of(&solution.path), &name))
        })
    }

    fn parse_classic(&self, path: &str, mut text: String) -> Solution {
        if !is_solution(&text) {
            return Solution::unreadable(path, "it is not a Visual Studio solution");
        }
        let conflict = resolve_conflicts(&mut text);
        let lines = std::cell::LazyCell::new(|| LineIndex::new(&text));
        let place = |start: usize, length: usize| {
            let (start, end) = (start as u32, (start + length) as u32);
            Place { file: paths::to_native(path), start, end, line: lines.line(start) }
        };
        let mut solution = Solution { path: path.to_owned(), ..Solution::default() };
        solution.problems.extend(conflict.map(|(start, cause)| {
            Problem::unreadable(
                place(start, 0),
                format!("this file cannot be read in full: {cause}"),
            )
        }));
        let mut by_id = FxHashMap::default();
        let mut end = 0;
        for whole_line in text.split_inclusive(['\n', '\r']) {
            end += whole_line.len();
            let line = whole_line.trim();
            let here = || place(end - whole_line.trim_start().len(), line.len());
            if names::starts_with(line, "Project(") {
                let mut quoted = line.split('"').skip(5).step_by(2);
                let (Some(written), Some(id)) = (quoted.next(), quoted.next()) else {
                    let message = "this line of the solution does not name a project";
                    solution.problems.push(Problem::unreadable(here(), message));
                    continue;
                };
                if let Some(project) = self.add(&mut solution, written, here) {
                    by_id.insert(id.to_ascii_lowercase(), project);
                }
            } else if line == "Global" && self.configuration.is_none() {
                break;
            } else if let Some((id, mapped)) = self.mapped_configuration(line)
                && let Some(project) = by_id.get(&id.to_ascii_lowercase())
            {
                solution.configurations.entry(project.clone()).or_insert(mapped);
            }
        }
        solution
    }

    /// Reads a line such as `{id}.Staging|Any CPU.ActiveCfg = Release|Any CPU`.
    fn mapped_configuration<'line>(
        &self,
        line: &'line str,
    ) -> Option<(&'line str, (String, String))> {
        let (key, value) = line.split_once(".ActiveCfg")?;
        let (id, selected) = key.split_once('.')?;
        let (configuration, platform) = value.split_once('=')?.1.trim().split_once('|')?;
        names::same(selected.split('|').next()?, self.configuration?)
            .then(|| (id, (configuration.to_owned(), platform.replace("Any CPU", "AnyCPU"))))
    }

    fn parse_xml(&self, path: &str, text: String) -> Solution {
        let document = Document::parse(path, text);
        let mut solution = Solution { path: path.to_owned(), ..Solution::default() };
        solution.problems.extend(document.problem());
        let elements = document.root().into_iter().flat_map(|root| root.descendants());
        for element in elements.filter(|element| element.is("Project")) {
            let written = element.attribute("Path").unwrap_or_default();
            self.add(&mut solution, &written, || element.place());
        }
        solution
    }

    fn parse_filter(&self, path: &str, text: &str) -> Solution {
        let filter = match serde_json::from_str::<FilterFile>(&without_trailing_commas(text)) {
            Ok(file) => file.solution,
            Err(error) => {
                let cause = format!("it is not a valid solution filter at line {}", error.line());
                return Solution::unreadable(path, &cause);
            }
        };
        let filtered = paths::join(paths::folder_of(path), &filter.path);
        let found = self.disk.file(&filtered);
        let mut solution = Solution::default();
        if found.is_none() {
            let name = quote_path(&filtered, paths::folder_of(path));
            solution
                .problems
                .push(Problem::in_file(path, format!("the solution {name} does not exist")));
        }
        solution.path = found.unwrap_or(filtered);
        for written in &filter.projects {
            self.add(&mut solution, written, || Place::start_of(path));
        }
        if self.configuration.is_some() && names::ends_with(&solution.path, ".sln") {
            solution.configurations = self.read(&solution.path).configurations.clone();
        }
        solution
    }

    fn add(
        &self,
        solution: &mut Solution,
        written: &str,
        place: impl Fn() -> Place,
    ) -> Option<String> {
        let written =
            Some(written.trim()).filter(|written| names::ends_with(written, ".csproj"))?;
        let folder = paths::folder_of(&solution.path);
        let path = paths::join(folder, written);
        let found = self.disk.file(&path);
        let found = found.or_else(|| self.disk.file(&paths::join(folder, &unescape(written))));
        match &found {
            Some(project) => solution.projects.push(project.clone()),
            None => solution.problems.push(Problem::missing_project(place(), &path, folder)),
        }
        found
    }
}

impl Solution {
    pub(crate) fn holds(&self, project: &str) -> bool {
        self.projects.binary_search_by(|listed| listed.as_str().cmp(project)).is_ok()
    }

    fn unreadable(path: &str, cause: &str) -> Self {
        let problem = Problem::in_file(path, format!("this file cannot be read: {cause}"));
        Self { path: path.to_owned(), problems: vec![problem], ..Self::default() }
    }
}

/// MSBuild takes a comma after the last entry of a filter, which JSON does not.
fn without_trailing_commas(json: &str) -> String {
    let is_trailing = |at: usize| json[at + 1..].trim_start().starts_with([']', '}']);
    json.char_indices()
        .filter(|&(at, letter)| letter != ',' || !is_trailing(at))
        .map(|it| it.1)
        .collect()
}
