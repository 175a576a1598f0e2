//! Whatever happens to the sources or to the cache, a warm run prints what a cold one does.

use std::fs;
use std::path::PathBuf;
use std::process::Stdio;

use crate::support::{Run, Tree};

const SHOW: [&str; 3] = ["show", "--format", "json"];

/// Returns the output, so that a test can see that its change had an effect.
#[track_caller]
fn check_warm_equals_cold(tree: &Tree, flags: &[&str]) -> [Run; 2] {
    [&SHOW[..], &["check"]].map(|command| {
        let warm = tree.run(&[command, flags].concat());
        assert_eq!(warm, tree.run(&[command, flags, &["--no-cache"]].concat()));
        assert_eq!(warm.code, 0, "{}", warm.stderr);
        warm
    })
}

/// Waits until files are old enough to be known by their stamps.
fn let_files_settle() {
    std::thread::sleep(std::time::Duration::from_millis(300));
}

fn cache_files(tree: &Tree) -> Vec<PathBuf> {
    let entries = fs::read_dir(tree.cache()).into_iter().flatten();
    let mut files: Vec<_> = entries.map(|it| it.unwrap().path()).collect();
    files.sort();
    files
}

#[test]
fn the_cache_is_where_it_is_asked_to_be_and_a_warm_run_does_not_rewrite_it() {
    let tree = Tree::corpus("demo");
    tree.run(&["--no-cache"]);
    assert!(!tree.cache().exists());
    let elsewhere = Tree::new(&[]);
    tree.run(&["--cache-dir", elsewhere.root.to_str().unwrap()]);
    assert!(!tree.cache().exists() && !elsewhere.files().is_empty());

    let stamps = || {
        tree.run(&[]);
        let stamp = |path: &PathBuf| path.metadata().unwrap().modified().unwrap();
        cache_files(&tree).iter().map(stamp).collect::<Vec<_>>()
    };
    let_files_settle();
    let first = stamps();
    assert!(!first.is_empty() && stamps() == first);
}

#[test]
fn every_kind_of_change_is_noticed() {
    let tree = Tree::copy_of("demo");
    let path = |name: &str| tree.root.join(name);
    let keeping_size_and_time = |name: &str, old: &str, new: &str| {
        let modified = path(name).metadata().unwrap().modified().unwrap();
        tree.edit(name, old, new);
        fs::File::options().write(true).open(path(name)).unwrap().set_modified(modified).unwrap();
    };
    let added = "namespace Shop.Checkout; public class Scale { public void Weigh() { }\n#if TARE\npublic void Tare() { }\n#endif\n}";
    let constant =
        "<PropertyGroup><DefineConstants>TARE</DefineConstants></PropertyGroup></Project>";
    let changes: [&dyn Fn(); 7] = [
        &|| tree.edit("Shop.Till/Till.cs", "public void Open", "\npublic void Start"),
        &|| keeping_size_and_time("Shop.Till/GlobalAspects.cs", "get_*", "Ref*d"),
        &|| keeping_size_and_time("Shop.Orders/Fabric.cs", "\"Service\"", "\"Servant\""),
        &|| tree.write("Shop.Till/Scale.cs", added),
        &|| fs::rename(path("Shop.Till/Scale.cs"), path("Shop.Till/Scales.cs")).unwrap(),
        &|| fs::remove_file(path("Shop.Till/Till.cs")).unwrap(),
        &|| tree.edit("Shop.Till/Shop.Till.csproj", "</Project>", constant),
    ];
    let mut previous = check_warm_equals_cold(&tree, &[]);
    for (number, change) in changes.iter().enumerate() {
        let_files_settle();
        tree.run(&SHOW);
        change();
        // A file is judged by its content at first, and later by its stamp.
        if number % 2 == 0 {
            let_files_settle();
        }
        let current = check_warm_equals_cold(&tree, &[]);
        assert_ne!(current, previous, "change {number} had no effect");
        previous = current;
    }
    tree.edit("Shop.Till/Scales.cs", "TARE", "OTHER");
    assert_ne!(
        check_warm_equals_cold(&tree, &[]),
        check_warm_equals_cold(&tree, &["--define", "OTHER"])
    );
}

#[test]
fn files_that_swap_names_and_keep_their_times_are_noticed() {
    let tree = Tree::copy_of("demo");
    let class = |name: &str| {
        format!("namespace Shop.Checkout; public class {name} {{ public void Go() {{ }} }}")
    };
    tree.write("Shop.Till/A.cs", class("Left"));
    tree.write("Shop.Till/B.cs", class("Real"));
    let_files_settle();
    let before = check_warm_equals_cold(&tree, &[]);
    for [from, to] in [["A", "C"], ["B", "A"], ["C", "B"]] {
        let path = |name: &str| tree.root.join(format!("Shop.Till/{name}.cs"));
        fs::rename(path(from), path(to)).unwrap();
    }
    let_files_settle();
    assert_ne!(check_warm_equals_cold(&tree, &[]), before);
}

#[test]
fn a_damaged_or_foreign_cache_means_a_cold_run() {
    let tree = Tree::corpus("demo");
    check_warm_equals_cold(&tree, &[]);
    let other_pack = fs::read(&cache_files(&tree)[0]).unwrap();
    type Damage<'a> = &'a dyn Fn(&mut Vec<u8>);
    let damages: [Damage<'_>; 5] = [
        &|bytes| bytes.clear(),
        &|bytes| bytes.truncate(bytes.len() / 2),
        &|bytes| bytes.iter_mut().skip(40).step_by(50).for_each(|it| *it ^= 1),
        &|bytes| *bytes = b"SQLite format 3\0".repeat(100),
        &|bytes| bytes.clone_from(&other_pack),
    ];
    for damage in damages {
        for file in cache_files(&tree) {
            let mut bytes = fs::read(&file).unwrap();
            damage(&mut bytes);
            fs::write(file, bytes).unwrap();
        }
        check_warm_equals_cold(&tree, &[]);
    }
    fs::remove_dir_all(tree.cache()).unwrap();
    fs::write(tree.cache(), "a file where the folder should be").unwrap();
    check_warm_equals_cold(&tree, &[]);
}

#[cfg(unix)]
#[test]
fn a_read_only_cache_is_no_failure() {
    use std::os::unix::fs::PermissionsExt;
    let tree = Tree::copy_of("demo");
    tree.run(&SHOW);
    let set_mode =
        |mode| fs::set_permissions(tree.cache(), PermissionsExt::from_mode(mode)).unwrap();
    set_mode(0o555);
    tree.edit("Shop.Till/Till.cs", "Open", "Start");
    let run = tree.run_unprivileged(&SHOW);
    set_mode(0o755);
    assert_eq!(run, tree.run(&[&SHOW[..], &["--no-cache"]].concat()));
}

#[cfg(unix)]
#[test]
fn a_process_killed_while_writing_does_no_harm() {
    let tree = Tree::copy_of("demo");
    for edit in ["Start", "Begin"] {
        let before = cache_files(&tree).len();
        tree.write(
            "Shop.Till/New.cs",
            format!("namespace Shop.Checkout; class {edit} {{ public void Go() {{ }} }}"),
        );
        // The system kills a process that writes past the limit on the size of a file.
        let killed = tree.run_limited("ulimit -c 0 && ulimit -f 1", &SHOW);
        assert!(killed.code == -1 && cache_files(&tree).len() > before, "{killed:?}");
        check_warm_equals_cold(&tree, &[]);
    }
}

#[test]
fn many_instances_share_one_cache() {
    let tree = Tree::copy_of("demo");
    tree.edit(
        "Shop.Till/Till.cs",
        "    public void Open",
        "#if QUIET\ninternal\n#else\npublic\n#endif\nvoid Open",
    );
    let flags = [["--define", "QUIET"], ["--define", "LOUD"]];
    let expected = flags.map(|it| tree.run(&[&SHOW[..], &it, &["--no-cache"]].concat()).stdout);
    assert_ne!(expected[0], expected[1]);
    let start = |number: usize| {
        tree.command(&SHOW).args(flags[number % 2]).stdout(Stdio::piped()).spawn().unwrap()
    };
    for (number, child) in (0..12).map(start).collect::<Vec<_>>().into_iter().enumerate() {
        let output = child.wait_with_output().unwrap();
        assert!(output.status.success() && output.stdout == expected[number % 2].as_bytes());
    }
    check_warm_equals_cold(&tree, &flags[0]);
}
