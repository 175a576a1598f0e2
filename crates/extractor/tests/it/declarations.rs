//! Every kind of declaration, from C# 1 to 14.

use crate::{check, check_with, invariants, render};

#[track_caller]
fn check_members(cases: &[(&str, &str)]) {
    check_with(cases, |source| {
        let summary = invariants::check_positions(&format!("class C {{\n{source}\n}}"), &[]);
        assert_eq!(summary.problems, [], "in {source}");
        render::join(&summary.types[0].members, "; ", render::member)
    });
}

#[test]
#[rustfmt::skip]
fn usings_and_namespaces() {
    check(&[
        ("extern alias X; global using A.B; global using static C<int>; using X::D;",
         "global using A.B | global using static C<int> | using X::D"),
        ("using P = (int X, string Y)[]; using unsafe Q = int*; using R = global::A.B<int?>;",
         "using P = array1((int, string)) | using Q = int* | using R = global::A.B<int?>"),
        ("namespace A.B { using C; namespace D { class E {} }; class F; } class G {}",
         "A.B.using C | class A.B.D.E | class A.B.F | class G"),
        (r"using A . /**/ @B.\u0043; using global::D_1.É; namespace @N .M { class C {} }",
         "using A.B.C | using global::D_1.É | class N.M.C"),
        ("using A; namespace N.M; using B; class C { class D { enum E { }; } }",
         "using A | N.M.using B | class N.M.C | class N.M.C+D | enum N.M.C+D+E"),
    ]);
}

#[test]
#[rustfmt::skip]
fn top_level_statements() {
    check(&[
        ("using A;\nusing var x = F();\nx.Go();\nclass C {}", "using A | statements@2 | class C"),
        ("using (F()) { } [A] static void L() { } record R;", "statements@1 | record class R"),
        ("#!/usr/bin/env dotnet\n#:package A@1\nawait Go(x => { }); file.Delete(); record = 1;", "statements@3"),
        ("[assembly: A]\nif (a) { } else { }\npartial class Program;", "[assembly: A] | statements@2 | partial class Program"),
    ]);
}

#[test]
#[rustfmt::skip]
fn types() {
    check(&[
        ("public abstract partial class C<T, U> : B<T>, I where T : struct, I where U : class?, new() { }",
         "public abstract partial class C<T:value, U> : B<T>, I"),
        ("interface I<[A] in T, out U> where T : unmanaged where U : allows ref struct;", "interface I<T:value, U>"),
        ("class C<T> where T : I, allows ref struct { }", "class C<T>"),
        ("readonly ref partial struct S { } file static class F { }", "partial readonly ref struct S | file static class F"),
        ("[method: A] record R<T>([property: B] int X = 1) : Q(X, () => { }), I;",
         "[method: A] record class R<T> : Q, I { primary constructor .ctor([property: B] int X = 1) basearguments }"),
        ("record struct S(); sealed record class C { }",
         "record struct S { primary constructor .ctor } | sealed record class C"),
        ("enum E : byte { [A] X, Y = X | 1 << 2, }",
         "enum E : byte { [A] public const field X; public const field Y = (X BitOr (1 ShiftLeft 2)) }"),
        ("[return: A] delegate ref readonly T D<in T>(T x) where T : struct; delegate (int, int) E();",
         "[return: A] delegate D<T:value> { public readonly ref method T Invoke(T x) } | delegate E { public method (int, int) Invoke }"),
    ]);
}

#[test]
#[rustfmt::skip]
fn attributes() {
    check(&[
        ("[assembly: A, B(1, x: 2, P = \"p\"),] [module: global::N.C<int>]",
         "[assembly: A] | [assembly: B(1, x: 2, P=«p»)] | [module: global::N.C<int>]"),
        ("[A(typeof(D<,>), new[] { 1 }, [2])] [type: B] [unknown: C] class X;",
         "[A(typeof(D<_, _>), _[1], _[2])] [type: B] class X"),
    ]);
    check_members(&[
        ("[return: A] [method: B] int M([C] [param: D] int p);", "[return: A] [method: B] method int M([C] [param: D] int p)"),
        ("[event: A] [field: B] event H E, F;", "[event: A] [field: B] event H E; [event: A] [field: B] event H F"),
    ]);
}

#[test]
#[rustfmt::skip]
fn methods_and_constructors() {
    check_members(&[
        ("protected internal virtual async Task<T[]> M<T>(ref int a, out T b, in S c, params T[] d) where T : struct { }",
         "protected internal virtual async method Task<array1(T)> M<T:value>(ref int a, out T b, in S c, params array1(T) d) body"),
        ("static void M(this scoped ref readonly S s, scoped S t, int i = F<A, B>(1), S scoped = default) => X();",
         "static method void M(readonly ref this S s, S t, int i = F<A, B>(1), S scoped = default(_)) body"),
        ("void N.I<int>.M<T>() where T : default { } extern void V(int a, __arglist);",
         "method void N.I<int>.M<T> body; extern method void V(int a)"),
        ("async (int a, int b)? M(); ref readonly int R(); partial void P();",
         "async method (int, int)? M; readonly ref method int R; partial method void P"),
        ("C() { } C(int a) : this(() => { }) => X(); static C() { } ~C() { } public partial C(long a);",
         "constructor .ctor body; constructor .ctor(int a) chainedbody; static constructor .cctor body; finalizer Finalize body; public partial constructor .ctor(long a)"),
    ]);
}

#[test]
#[rustfmt::skip]
fn fields_and_their_types() {
    check_members(&[
        ("int[][,] a; int?[]? b; void** c; dynamic d; nint e; @dynamic f; global::A.B<C>.D g;",
         "field array1(array2(int)) a; field array1(int?)? b; field void** c; field dynamic d; field nint e; field dynamic f; field global::A.B<C>.D g"),
        ("unsafe delegate* unmanaged[Cdecl]<ref readonly int, void> f; fixed byte a[N * 2], b[1]; ref int r;",
         "field fn<int, void> f; field byte a; field byte b; ref field int r"),
        ("D<A, B, C> a = new D<A, B, C>(), b, c = { 1, 2 };",
         "field D<A, B, C> a initializer; field D<A, B, C> b; field D<A, B, C> c initializer"),
        ("const string A = \"a\" + B, B = nameof(C.D);", "const field string A = («a» Add B); const field string B = nameof(D)"),
        ("async async; var where; int record, file, required; partial get { get; }",
         "field async async; field var where; field int record; field int file; field int required; property partial get {get}"),
        ("object q =\nfrom a in b\norderby a, c\nselect a;", "field object q initializer"),
    ]);
}

#[test]
#[rustfmt::skip]
fn properties_indexers_and_events() {
    check_members(&[
        ("required int P { [A] get; private init; } = 1; int Q => 1; int I.R { readonly get => 1; set { } }",
         "required property int P {[A] get, private init} initializer; property int Q {get body}; property int I.R {readonly get body, set body}"),
        ("int this[int i, params int[] j] => i; int I<T>.this[[A] int i] { get; }",
         "indexer int Item(int i, params array1(int) j) {get body}; indexer int I<T>.Item([A] int i) {get}"),
        ("event H A = null; event H I.B { add { } remove => X(); } partial event H D; partial int P { get; }",
         "default_initializer event H A initializer; event H I.B {add body, remove body}; partial event H D; partial property int P {get}"),
    ]);
}

#[test]
#[rustfmt::skip]
fn operators_have_their_metadata_names() {
    let names = |source: &str| {
        let summary = aspectlint_extractor::extract(&format!("class C {{ {} }}", source.replace(')', ");")), &[]);
        render::join(&summary.types[0].members, " ", |member| member.name.replace("op_", ""))
    };
    check_with(&[
        ("C operator +(C a) C operator -(C a) C operator +(C a, C b) C operator checked -(C a) C operator checked *(C a, C b)",
         "UnaryPlus UnaryNegation Addition CheckedUnaryNegation CheckedMultiply"),
        ("C operator >(C a, C b) C operator >=(C a, C b) C operator >>(C a, C b) C operator >>>(C a, C b) C operator <(C a, C b)",
         "GreaterThan GreaterThanOrEqual RightShift UnsignedRightShift LessThan"),
        ("bool operator true(C a) C operator !(C a) C operator ~(C a) C operator ++(C a) bool I<C>.operator ==(C a, C b)",
         "True LogicalNot OnesComplement Increment Equality"),
        ("void operator +=(C a) void operator checked *=(C a) void operator >>>=(C a) void operator <<=(C a) void operator --()",
         "AdditionAssignment CheckedMultiplicationAssignment UnsignedRightShiftAssignment LeftShiftAssignment DecrementAssignment"),
        ("implicit operator int?(C a) explicit operator checked int[](C a) explicit I<C>.operator L<C>(C a)",
         "Implicit CheckedExplicit Explicit"),
    ], names);
    check_members(&[("static implicit operator (int, C)(C c) => X();", "static operator (int, C) op_Implicit(C c) body")]);
}

#[test]
#[rustfmt::skip]
fn extension_blocks() {
    check_members(&[
        ("extension<T>([A] ref L<T> list) where T : struct { int P => 1; void M() { } } void After();",
         "extension<T:value>([A] ref L<T> list) property int P {get body}; extension<T:value>([A] ref L<T> list) method void M body; method void After"),
        ("extension(string) { static C operator +(C a, C b) => a; }",
         "extension(string) static operator C op_Addition(C a, C b) body"),
    ]);
}

#[test]
#[rustfmt::skip]
fn facts_from_skipped_code() {
    check_members(&[
        ("E M() { if (a) { yield break; } } E P { get { yield return 1; } }", "iterator method E M body; property E P {iterator get body}"),
        ("E M() { return L(); E L() { yield return 1; } } E N() { /* yield break */ return \"yield break\"; }", "method E M body; method E N body"),
        ("int P { get; set => field = value; } int Q => field ??= 1;",
         "uses_field property int P {get, set body}; uses_field property int Q {get body}"),
        ("int P => a.field + @field + F(field: 1); int Q { get { var field = 1; return field; } } int R => F(field => field);",
         "property int P {get body}; property int Q {get body}; property int R {get body}"),
        ("int field; int P => field;", "field int field; property int P {get body}"),
        ("int a = 0, b = 0 + 1; T c = default(T)!; T P { get; } = null!;",
         "default_initializer field int a initializer; field int b initializer; default_initializer field T c initializer; default_initializer property T P {get} initializer"),
    ]);
}
