//! A load may be used again only while nothing that decided it has changed.

use aspectlint_project::{LoadOptions, load_observed};

use crate::repository::{Repository, legacy, property, reference, sdk_with_items, solution};

fn files() -> Vec<(&'static str, String)> {
    let props = |body: &str| format!("<Project>{body}</Project>");
    let app = reference("Old") + r#"<PackageReference Include="Audit" Version="2.0.0" />"#;
    let old = r#"<Import Project="../extra.props" Condition="Exists('../switch.txt')" />
        <ItemGroup><Compile Include="One.cs" /><Reference Include="PostSharp"><HintPath>../lib/PostSharp.dll</HintPath></Reference></ItemGroup>
        <Import Project="PostSharp.targets" />"#;
    let multicast = r#"<Project xmlns="http://schemas.postsharp.org/1.0/configuration">
        <Multicast xmlns:a="clr-namespace:A;assembly:A"><a:Log /></Multicast></Project>"#;
    let nuspec = r#"<package><metadata><dependencies><dependency id="Base" version="1.0.0" /></dependencies></metadata></package>"#;
    let assets = r#"{"targets":{"net8.0":{"Base/1.0.0":{"type":"package","compile":{"lib/Base.dll":{}}}}},"libraries":{},"packageFolders":{}}"#;
    let texts = [
        ("All.sln", solution(&["work/App/App.csproj"])),
        ("All.pssln", multicast.to_owned()),
        ("Directory.Build.props", props(&property("CodePage", "1251"))),
        ("work/App/App.csproj", sdk_with_items(&app)),
        ("work/Restored/Restored.csproj", sdk_with_items(&app)),
        ("work/Restored/obj/project.assets.json", assets.to_owned()),
        ("work/Old/Old.csproj", legacy(old)),
        (
            "work/Old/packages.config",
            r#"<packages><package id="Audit" version="2.0.0" /></packages>"#.to_owned(),
        ),
        ("work/Old/postsharp.config", multicast.to_owned()),
        ("work/extra.props", props(&property("DefineConstants", "EXTRA"))),
        ("store/audit/2.0.0/audit.nuspec", nuspec.to_owned()),
    ];
    let empty =
        "work/App/A.cs work/App/Deep/Er/B.cs work/Old/One.cs work/Stray/C.cs work/switch.txt
        work/lib/PostSharp.dll store/audit/2.0.0/lib/Audit.dll store/base/1.0.0/lib/Base.dll";
    texts.into_iter().chain(empty.split_whitespace().map(|name| (name, String::new()))).collect()
}

/// Says whether the change had an effect on the workspace, and whether it was noticed.
fn outcome(repository: &Repository, change: impl FnOnce()) -> (bool, bool) {
    let options =
        LoadOptions { packages_folder: Some(repository.path("store")), ..LoadOptions::default() };
    let load = || load_observed(&repository.path("work"), &options).unwrap();
    let (before, observations) = load();
    assert!(observations.still_hold());
    change();
    (format!("{before:?}") != format!("{:?}", load().0), !observations.still_hold())
}

fn repository() -> Repository {
    let repository = Repository::new(&[]);
    files().iter().for_each(|(name, text)| repository.write(name, text));
    repository
}

#[test]
fn each_file_that_goes_or_comes_or_changes_is_noticed() {
    let repository = repository();
    let mut with_effect = 0;
    for (name, text) in files() {
        let changes: [&dyn Fn(); 4] = [
            &|| std::fs::remove_file(repository.path(name)).unwrap(),
            &|| repository.write(name, &text),
            &|| repository.write(name, " ".repeat(text.len())),
            &|| repository.write(name, &text),
        ];
        for (number, change) in changes.iter().enumerate().take(if text.is_empty() { 2 } else { 4 })
        {
            let (has_effect, is_noticed) = outcome(&repository, change);
            assert!(is_noticed || !has_effect, "change {number} of {name}");
            with_effect += usize::from(has_effect);
        }
    }
    assert!(with_effect > 2 * files().len(), "only {with_effect} changes had an effect");
}

#[test]
fn what_loading_never_looks_at_may_change() {
    let repository = repository();
    for name in ["work/App/A.cs", "notes.txt", "work/App/bin/App.dll", "store/other/1.0.0/x.dll"] {
        // A build has already made its folder.
        std::fs::create_dir_all(repository.path("work/App/bin")).unwrap();
        assert_eq!(
            outcome(&repository, || repository.write(name, "new")),
            (false, false),
            "{name}"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_link_that_leads_elsewhere_is_noticed() {
    let repository = repository().touch("outside/D.cs work/App/Twin/D.cs");
    let link = repository.path("work/App/Linked");
    std::os::unix::fs::symlink(repository.path("outside"), &link).unwrap();
    let lead_inside = || {
        std::fs::remove_file(&link).unwrap();
        std::os::unix::fs::symlink("Twin", &link).unwrap();
    };
    assert_eq!(outcome(&repository, lead_inside), (true, true));
}
