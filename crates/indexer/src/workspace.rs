//! Loads a workspace through the cache.

use std::path::Path;

use aspectlint_project::{LoadError, LoadOptions, Observations, Workspace};
use xxhash_rust::xxh3::xxh3_128;

use crate::cache::{Cache, Key};

/// As [`aspectlint_project::load`], but gives what an earlier run with the same arguments loaded,
/// if all that it saw of the disk is unchanged.
pub fn load_workspace(
    path: &Path,
    options: &LoadOptions,
    cache_folder: Option<&Path>,
) -> Result<Workspace, LoadError> {
    // Setting up the table of names would hold up every thread later, and now one is idle.
    rayon::spawn(|| _ = crate::name!(""));
    let arguments = || postcard::to_stdvec(&(std::env::current_dir().ok()?, path, options)).ok();
    let Some((folder, arguments)) = cache_folder.and_then(|it| Some((it, xxh3_128(&arguments()?))))
    else {
        return aspectlint_project::load(path, options);
    };
    let owner = format!("workspace {arguments}");
    let cache = Cache::new(Some(folder.to_owned()), [Path::new(&owner)].into_iter());
    let key = Key::new(0, arguments);
    if let Some((workspace, observations)) = cache.get::<(Workspace, Observations)>(key)
        && observations.still_hold()
    {
        return Ok(workspace);
    }
    let loaded = aspectlint_project::load_observed(path, options)?;
    cache.put(key, &loaded);
    cache.save();
    Ok(loaded.0)
}
