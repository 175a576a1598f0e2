//! The evaluator's state: its entry points, its budgets, and the doubts that hold.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use aspectlint_indexer::{AssemblyId, DeclId, Graph, Location, Site, Type};
use aspectlint_summary::{Body, Function, Name};
use rustc_hash::FxHashMap;

use crate::limits::{
    FREE_STEPS, MAX_DEPTH, MAX_EXTRA_STEPS, RESERVE_STEPS, TOTAL_STEPS, TOTAL_STEPS_PER_DECLARATION,
};
use crate::names::Binding;
use crate::objects::MemberSearch;
use crate::value::{lock, tick};
use crate::{Call, Host, Item, ListKind, Reason, Receiver, Unknown, Value, Verdict};

/// Runs code for one project. Static fields keep their values for as long as it lives.
///
/// Each call from outside is a *run* with a budget of its own. A call that a [`Host`] makes while
/// it is being asked belongs to the run that asked.
pub struct Evaluator<'a> {
    pub graph: &'a Graph,
    /// Where well-known types are looked up from.
    pub project: AssemblyId,
    pub(crate) host: &'a dyn Host,
    /// The expression being evaluated.
    pub(crate) here: Location,
    /// The innermost call in progress that is not written in the catalog.
    pub(crate) outside_call: Option<Location>,
    pub(crate) guards: Vec<Guard>,
    pub(crate) halt: Option<Halt>,
    pub(crate) depth: u32,
    steps_left: u64,
    /// What the current run has drawn from the reserve.
    drawn: u64,
    reserve: u64,
    /// What is left for all runs together.
    total: u64,
    /// When the oldest variable was made whose value has become unknown in this pass of a loop.
    /// The loop has settled once none is older than the pass.
    pub(crate) oldest_widened: u64,
    /// The latest call that could not be followed, and so may have thrown.
    pub(crate) last_escape: Option<Unknown>,
    pub(crate) statics: FxHashMap<DeclId, Value>,
    pub(crate) chains: FxHashMap<DeclId, Arc<[DeclId]>>,
    pub(crate) members: FxHashMap<MemberSearch, Rc<[DeclId]>>,
    pub(crate) bodies: RefCell<FxHashMap<DeclId, Option<Arc<Body>>>>,
    pub(crate) bindings: FxHashMap<(Location, Name), Rc<Binding>>,
    pub(crate) functions: FxHashMap<(Location, usize), Arc<Function>>,
    pub(crate) extensions: FxHashMap<(Site, Name), Arc<[DeclId]>>,
    types: RefCell<FxHashMap<DeclId, Type>>,
    pub(crate) type_names: RefCell<FxHashMap<(aspectlint_indexer::Site, Name), Type>>,
    enum_members: FxHashMap<(&'static str, &'static str), Option<Value>>,
}

/// Why a run ended early. Its result is then unknown, and later effects are missing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Threw(Location),
    /// It reached a limit, or a statement that cannot be followed.
    GaveUp(Unknown),
}

/// One reason why the code being run may not really run.
#[derive(Clone, Copy)]
pub(crate) struct Guard {
    pub(crate) why: Unknown,
    pub(crate) since: u64,
    pub(crate) kind: GuardKind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum GuardKind {
    Branch,
    Continue,
    Break,
    /// The call at this depth may have returned.
    Return(u32),
}

impl Halt {
    pub fn unknown(self) -> Unknown {
        match self {
            Self::Threw(location) => Unknown::at(location),
            Self::GaveUp(unknown) => unknown,
        }
    }
}

impl<'a> Evaluator<'a> {
    pub fn new(graph: &'a Graph, project: AssemblyId, host: &'a dyn Host) -> Self {
        Self {
            graph,
            project,
            host,
            here: graph[project.root()].location,
            outside_call: None,
            guards: Vec::new(),
            halt: None,
            depth: 0,
            steps_left: 0,
            drawn: 0,
            reserve: RESERVE_STEPS,
            total: TOTAL_STEPS + TOTAL_STEPS_PER_DECLARATION * graph.size(project) as u64,
            oldest_widened: u64::MAX,
            last_escape: None,
            statics: FxHashMap::default(),
            chains: FxHashMap::default(),
            members: FxHashMap::default(),
            bodies: RefCell::default(),
            bindings: FxHashMap::default(),
            functions: FxHashMap::default(),
            extensions: FxHashMap::default(),
            types: RefCell::default(),
            type_names: Default::default(),
            enum_members: FxHashMap::default(),
        }
    }

    /// Calls a method by name, choosing among overloads by the arguments.
    pub fn call(&mut self, receiver: &Value, name: &str, arguments: Vec<Value>) -> Value {
        let call = Call::new(Receiver::Value(receiver.clone()), name.into(), arguments, self.here);
        self.enter(|this| this.dispatch(&call, None))
    }

    /// Calls this very method, without virtual dispatch. A static one takes no receiver.
    pub fn call_method(
        &mut self,
        method: DeclId,
        receiver: Option<&Value>,
        arguments: Vec<Value>,
    ) -> Value {
        let receiver = receiver.cloned().map_or_else(|| self.owner_of(method), Receiver::Value);
        let call = Call::new(receiver, self.graph[method].name, arguments, self.here);
        self.enter(|this| this.run_method(method, &call))
    }

    /// Calls a lambda or another delegate.
    pub fn invoke(&mut self, function: &Value, arguments: Vec<Value>) -> Value {
        let receiver = Receiver::Value(function.clone());
        let call = Call::new(receiver, aspectlint_indexer::name!("Invoke"), arguments, self.here);
        self.enter(|this| this.run_delegate(function, &call))
    }

    /// Calls a predicate.
    pub fn test(&mut self, predicate: &Value, arguments: Vec<Value>) -> Verdict {
        let result = self.invoke(predicate, arguments);
        self.verdict(&result)
    }

    /// Reads a property or field.
    pub fn get(&mut self, receiver: &Value, name: &str) -> Value {
        self.enter(|this| this.read(&Receiver::Value(receiver.clone()), name.into()))
    }

    /// Assigns a property or field.
    pub fn set(&mut self, receiver: &Value, name: &str, value: Value) {
        self.enter(|this| {
            this.write(&Receiver::Value(receiver.clone()), name.into(), value);
            Value::Null
        });
    }

    /// The elements of anything that can be enumerated. See [`Item::any`] for what cannot.
    pub fn items(&mut self, value: &Value) -> Vec<Item> {
        let items = match value {
            Value::List(list) if list.kind != ListKind::Text => Some(list.items()),
            Value::String(text) => {
                Some(text.chars().map(|it| Item::certain(Value::Char(it))).collect())
            }
            Value::Unknown(unknown) => Some(vec![Item::any(*unknown)]),
            Value::Object(_) => match self.call(value, "GetEnumerator", Vec::new()) {
                Value::List(list) => Some(list.items()),
                other => other.as_unknown().map(|it| vec![Item::any(it)]),
            },
            _ => { self.host }.items(self, value),
        };
        let items = items.unwrap_or_else(|| vec![Item::any(self.unknown())]);
        if self.depth > 0 && !self.spend(items.len()) {
            return vec![Item::any(self.unknown())];
        }
        items
    }

    /// Why the code being run may not really run; none if it surely does.
    pub fn doubt(&self) -> Option<Unknown> {
        self.guards.first().map(|guard| guard.why)
    }

    /// Does something that may not really happen, if there is a doubt.
    pub fn under_doubt<T>(
        &mut self,
        doubt: Option<Unknown>,
        act: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let Some(why) = doubt else { return act(self) };
        let mark = self.guards.len();
        self.push_guard(why, GuardKind::Branch);
        let result = act(self);
        self.guards.truncate(mark);
        self.forgive_throw();
        result
    }

    /// Does something as one run. Inside another it shares the budget, but goes without its doubts
    /// and without halting it. Gives how it ended.
    pub fn isolated<T>(&mut self, act: impl FnOnce(&mut Self) -> T) -> (T, Option<Halt>) {
        if self.depth == 0 {
            self.begin_run();
        }
        let outer = (std::mem::take(&mut self.guards), self.halt.take(), self.here);
        self.depth += 1;
        let result = act(self);
        self.depth -= 1;
        let halt = self.halt;
        (self.guards, self.halt, self.here) = outer;
        (result, halt)
    }

    /// How the current or the latest run ended early, if it did.
    pub fn halt(&self) -> Option<Halt> {
        self.halt
    }

    /// Adds to the current run's budget, for work that grows with the size of the project.
    pub fn allow(&mut self, steps: u64) {
        self.steps_left = self.steps_left.saturating_add(steps);
    }

    /// Charges work to the run. False when the run is over.
    pub fn spend(&mut self, steps: usize) -> bool {
        let steps = steps as u64;
        if steps > self.steps_left && self.halt.is_none() {
            let available = (MAX_EXTRA_STEPS - self.drawn).min(self.reserve);
            let wanted = (steps - self.steps_left).max(FREE_STEPS).min(available);
            (self.drawn, self.reserve) = (self.drawn + wanted, self.reserve - wanted);
            self.steps_left += wanted;
            if steps > self.steps_left {
                self.halt = Some(Halt::GaveUp(self.past_limit()));
            }
        }
        self.steps_left = self.steps_left.saturating_sub(steps);
        // One step that is refused, such as making a huge range, does not use up what is left.
        self.total = self.total.saturating_sub(if self.halt.is_none() { steps } else { 1 });
        if self.is_exhausted() {
            self.halt = Some(Halt::GaveUp(self.past_limit()));
        }
        self.halt.is_none()
    }

    /// Whether every further run will give up at once.
    pub fn is_exhausted(&self) -> bool {
        self.total == 0
    }

    /// Unknown, because of the expression being evaluated.
    pub fn unknown(&self) -> Unknown {
        self.halt.map_or(Unknown::at(self.here), Halt::unknown)
    }

    /// A place in the catalog means little to a user, so this gives the call that led there.
    pub fn visible_location(&self, location: Location) -> Location {
        self.outside_call.filter(|_| self.is_in_catalog(location)).unwrap_or(location)
    }

    pub(crate) fn is_in_catalog(&self, location: Location) -> bool {
        self.graph[self.graph.file(location.file).assembly].origin
            == aspectlint_indexer::AssemblyOrigin::Catalog
    }

    /// Sets what is blamed for a failure outside any source, such as a missing method.
    pub fn blame(&mut self, location: Location) {
        self.here = location;
    }

    /// Throws an exception at the expression being evaluated.
    pub fn throw(&mut self) -> Value {
        self.halt.get_or_insert(Halt::Threw(self.here));
        self.unknown().into()
    }

    /// A value as a condition.
    pub fn verdict(&self, value: &Value) -> Verdict {
        value.as_bool().ok_or_else(|| self.why_not(value))
    }

    /// The reason why a value is not of the expected kind.
    pub fn why_not(&self, value: &Value) -> Unknown {
        value.as_unknown().unwrap_or_else(|| self.unknown())
    }

    /// A member of the enum with this full name, as the project sees it.
    pub fn enum_member(&mut self, full_name: &'static str, member: &'static str) -> Value {
        let (graph, project) = (self.graph, self.project);
        let value = self.enum_members.entry((full_name, member)).or_insert_with(|| {
            let ty = graph.find_type(project, full_name.into())?;
            Some((&graph.constant_value(*graph.members_named(ty, member.into()).first()?)).into())
        });
        value.clone().unwrap_or_else(|| self.unknown().into())
    }

    /// The name of an enum's member; of the first where several have the value.
    pub fn enum_name(&self, value: &Value) -> Option<&'static str> {
        let Value::Enum { ty, value } = value else { return None };
        let graph = self.graph;
        let member =
            graph.children(*ty).find(|&it| graph.constant_value(it).as_int() == Some(*value));
        member.map(|it| graph[it].name.as_str())
    }

    /// `List` for `System.Collections.Generic.List<int>`, whether it is bound or not.
    pub fn simple_name(&self, ty: &Type) -> &'static str {
        crate::host::simple_name(self.graph, ty)
    }

    /// A value that is one of two, depending on something unknown.
    pub fn either(&mut self, first: Value, second: Value, why: Unknown) -> Value {
        if first.is_identical(&second) {
            return first;
        }
        let (Value::List(left), Value::List(right)) = (&first, &second) else { return why.into() };
        // Which of two mutable collections a later change goes to could not be told.
        let is_fixed = |it: &crate::List| matches!(it.kind, ListKind::Sequence | ListKind::Array);
        if !is_fixed(left) || !is_fixed(right) {
            return why.into();
        }
        let mut items = left.items();
        items.extend(lock(&right.items).iter().cloned());
        if !self.spend(items.len()) {
            return why.into();
        }
        Value::list(left.kind, items.into_iter().filter_map(|it| it.provided(Err(why))).collect())
    }

    /// Goes one level deeper, within the limits. At the top it begins a run.
    pub(crate) fn enter(&mut self, act: impl FnOnce(&mut Self) -> Value) -> Value {
        if self.depth == 0 {
            self.begin_run();
        }
        if !self.descend() {
            return self.unknown().into();
        }
        let here = self.here;
        let result = act(self);
        self.here = here;
        self.depth -= 1;
        self.halt.map_or(result, |halt| halt.unknown().into())
    }

    /// The caller lowers the depth again if this succeeds.
    pub(crate) fn descend(&mut self) -> bool {
        if self.depth >= MAX_DEPTH && self.halt.is_none() {
            self.halt = Some(Halt::GaveUp(self.past_limit()));
        }
        let may_go_on = self.spend(1);
        self.depth += u32::from(may_go_on);
        may_go_on
    }

    pub(crate) fn past_limit(&self) -> Unknown {
        Unknown { location: self.here, reason: Reason::Limit }
    }

    pub(crate) fn push_guard(&mut self, why: Unknown, kind: GuardKind) {
        self.guards.push(Guard { why, since: tick(), kind });
    }

    /// The doubt over a change to something that was made at this time.
    pub(crate) fn doubt_since(&self, born: u64) -> Option<Unknown> {
        self.guards.iter().find(|guard| guard.since > born).map(|guard| guard.why)
    }

    /// What a variable holds after an assignment that may not happen.
    pub(crate) fn widen(
        &mut self,
        old: Value,
        new: Value,
        born: u64,
        doubt: Option<Unknown>,
    ) -> Value {
        let Some(why) = doubt else { return new };
        if old.as_unknown().is_some() {
            return old;
        }
        if !old.is_identical(&new) {
            self.oldest_widened = self.oldest_widened.min(born);
        }
        self.either(old, new, why)
    }

    /// Drops an exception from a path that may not be taken. Says whether there was one.
    pub(crate) fn forgive_throw(&mut self) -> bool {
        let Some(Halt::Threw(location)) = self.halt else { return false };
        (self.halt, self.last_escape) = (None, Some(Unknown::at(location)));
        true
    }

    /// As [`Graph::type_of`], which binds the names afresh each time.
    pub(crate) fn type_of(&self, decl: DeclId) -> Type {
        self.types.borrow_mut().entry(decl).or_insert_with(|| self.graph.type_of(decl)).clone()
    }

    pub(crate) fn owner_of(&self, member: DeclId) -> Receiver {
        let class = self.graph.declaring_type(member).unwrap_or(member);
        Receiver::class(self.graph, self.type_of(class))
    }

    fn begin_run(&mut self) {
        (self.halt, self.steps_left, self.drawn) = (None, FREE_STEPS, 0);
    }
}
