//! Names bind as in C#, and the compiler's additions are in the index.

use crate::support::{Tree, declarations, items, project, text};

const AUDIT: &str = "public class AuditAttribute : PostSharp.Aspects.OnMethodBoundaryAspect { public object Tag { get; set; } }";

/// The ids that start with a prefix, in source order, without parameters and return values.
#[track_caller]
fn check_ids(code: &str, prefix: &str, expected: &[&str]) {
    let report = Tree::new(&[("Code.cs", code)]).json(&["index"]);
    let ids = declarations(&report).map(|it| text(&it["id"]));
    assert_eq!(
        ids.filter(|id| id[2..].starts_with(prefix) && !id.contains('/')).collect::<Vec<_>>(),
        expected
    );
}

#[track_caller]
fn check_tag(declarations_before: &str, expression: &str, expected: serde_json::Value) {
    let code = format!(
        "{declarations_before} {AUDIT} class Till {{ [Audit(Tag = {expression})] void Open() {{ }} }}"
    );
    let report = Tree::app("PostSharp", &code).json(&["show"]);
    let tags: Vec<_> = declarations(&report)
        .flat_map(|it| items(&it["aspects"]))
        .map(|it| &it["named"]["Tag"])
        .collect();
    assert_eq!(tags, [&expected], "{expression}");
}

#[test]
fn inner_scopes_win_and_nested_types_are_inherited() {
    check_ids(
        "using Far; using Row = Far.Box<int>.Lid;
        namespace Far { class Key { } class Box<T> { public class Lid { } } class Box { } }
        namespace Shop { class Key { } }
        namespace Shop.Stock { class Shelf : Box<Key> { class Tray : Lid { } }
            class Use : Shelf { void Put(Key a, global::Far.Key b, Lid c, Row d, Box e, Missing.Type<Key>[] f) { } } }",
        "Shop.Stock.Use.Put",
        &["M:Shop.Stock.Use.Put(Shop.Key,Far.Key,Far.Box{Shop.Key}.Lid,Far.Box{System.Int32}.Lid,Far.Box,Missing.Type{Shop.Key}[])"],
    );
}

#[test]
fn an_internal_type_of_another_project_is_seen_only_by_friends() {
    let library =
        format!("namespace Near {{ class AuditAttribute : System.Attribute {{ }} }} {AUDIT}");
    let tree = Tree::new(&[
        ("Lib/Lib.csproj", &project(&["PostSharp"])),
        ("Lib/Code.cs", &library),
        ("App/App.csproj", &project(&["PostSharp", "../Lib/Lib.csproj"])),
        ("App/Code.cs", "namespace Near; class Till { [Audit] void Open() { } }"),
    ]);
    tree.check_aspects(&[("M:Near.Till.Open", "Audit")]);
    tree.write(
        "Lib/Friend.cs",
        "[assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"App, PublicKey=00\")]",
    );
    tree.check_aspects(&[]);
}

#[test]
fn constants_are_folded() {
    check_tag(
        "class Base { public const string A = \"a\"; } class Names : Base { public const string B = $\"{A}-b\"; }",
        "Names.B + nameof(Till.Open)",
        "a-bOpen".into(),
    );
    check_tag(
        "using static Level; enum Level { Low = 1 << 2, Mid, High }",
        "(int) High * 2 + (byte) 257",
        13.into(),
    );
    check_tag("", "1 < 2 && \"a\" != null ? 'x' + 1 : 0", 121.into());
}

#[test]
fn loops_of_constants_and_of_base_types_end() {
    let code = format!(
        "{AUDIT} class A : B {{ public const string X = B.Y + B.Y; }} class B : A {{ public const string Y = A.X + A.X; }}
        class Till {{ [Audit(AttributeTargetMembers = A.X)] void Open() {{ }} }}"
    );
    let tree = Tree::app("PostSharp", &code);
    tree.check_aspects(&[("M:Till.Open", "Audit?")]);
    tree.check_findings(&["App/Code.cs:1 unreadable-source"]);
}

#[test]
fn a_record_gains_what_it_does_not_write() {
    check_ids(
        "record Base(int Id); sealed record Sale(int Id, int Sum) : Base(Id) { public override string ToString() => \"\"; }",
        "Sale.",
        &[
            "M:Sale.#ctor(System.Int32,System.Int32)",
            "M:Sale.ToString",
            "P:Sale.Sum",
            "M:Sale.get_Sum",
            "M:Sale.set_Sum(System.Int32)",
            "F:Sale.<Sum>k__BackingField",
            "M:Sale.Deconstruct(System.Int32@,System.Int32@)",
            "M:Sale.PrintMembers(System.Text.StringBuilder)",
            "M:Sale.op_Inequality(Sale,Sale)",
            "M:Sale.op_Equality(Sale,Sale)",
            "M:Sale.GetHashCode",
            "M:Sale.Equals(System.Object)",
            "M:Sale.Equals(Sale)",
            "P:Sale.EqualityContract",
            "M:Sale.get_EqualityContract",
            "M:Sale.#ctor(Sale)",
            "M:Sale.<Clone>$",
            "M:Sale.Equals(Base)",
        ],
    );
}

#[test]
fn the_halves_of_a_partial_member_are_one_declaration_with_the_attributes_of_both() {
    let code = format!(
        "{AUDIT} partial class Till {{ [Audit(Tag = \"a\")] partial void Open(int a); [Audit] partial void Open(string never); }}
        partial class Till {{ [Audit(Tag = \"b\")] partial void Open(System.Int32 a) {{ }} }}"
    );
    Tree::app("PostSharp", &code)
        .check_aspects(&[("M:Till.Open(System.Int32)", "Audit(a), Audit(b)")]);
}

#[test]
fn top_level_statements_make_a_program() {
    check_ids(
        "System.Console.WriteLine();",
        "Program",
        &["T:Program", "M:Program.<Main>$(System.String[])", "M:Program.#ctor"],
    );
}

#[test]
fn a_using_directive_means_what_it_does_where_it_stands() {
    let aspect = format!("namespace Lib {{ {AUDIT} }}");
    let user = "namespace Shop.App { using Lib; class Till { [Audit] void Open() { } } }";
    let tree = Tree::new(&[
        ("App.csproj", &project(&["PostSharp"])),
        ("A.cs", "namespace Shop.App { using Lib; file class Lib { } }"),
        (
            "B.cs",
            "namespace Shop { using Lib = System; namespace App { using Lib; class Safe { [Audit] void Open() { } } } }",
        ),
        ("C.cs", user),
        ("Lib.cs", &aspect),
    ]);
    tree.check_aspects(&[("M:Shop.App.Till.Open", "Audit")]);
}

#[test]
fn a_missing_namespace_is_not_taken_for_a_namesake_further_in() {
    let code =
        "using Acme.Aspects; namespace App.Acme.Aspects { class C { [Trace] void M() { } } }";
    let project = project(&["Metalama.Framework", "Acme.Aspects"]);
    let report = Tree::new(&[("App.csproj", &project), ("A.cs", code)]).json(&["check"]);
    let rules: Vec<_> = items(&report["findings"]).map(|it| text(&it["rule"])).collect();
    assert_eq!(rules, ["unresolved-reference"]);
}
