//! The members of objects and classes: fields, properties, static members and overriding.

use std::rc::Rc;
use std::sync::Arc;

use aspectlint_indexer::{Accessibility, AssemblyOrigin, DeclId, DeclKind, Type, name};
use aspectlint_summary::{Modifiers, Name, TypeKind, TypeRef};

use crate::scope::{Callable, Target};
use crate::value::{FieldKey, lock};
use crate::{Call, Evaluator, Receiver, Value};

/// A class, a name, and whether the receiver is an instance. None for a receiver of no class.
pub(crate) type MemberSearch = Option<(DeclId, Name, bool)>;

impl Evaluator<'_> {
    /// Calls a static method by name, choosing among overloads by the arguments.
    pub fn call_static(&mut self, class: DeclId, name: Name, given: &Call) -> Option<Value> {
        let receiver = Receiver::class(self.graph, self.type_of(class));
        let mut call = Call::new(receiver, name, given.arguments.clone(), given.location);
        (call.names, call.type_arguments) = (given.names.clone(), given.type_arguments.clone());
        let method = self.choose(self.graph.members_named(class, name), &call)?;
        Some(method.map(|method| self.enter(|this| this.run_method(method, &call))).into())
    }

    /// A class and its base classes, each as it is run: the catalog's twin stands in for one that
    /// is compiled or that the host owns.
    pub fn chain(&mut self, class: DeclId) -> Arc<[DeclId]> {
        let (graph, host) = (self.graph, self.host);
        let make = || {
            let mut chain = Vec::new();
            for each in graph.class_chain(class) {
                let is_opaque = graph.project(each.assembly).is_none() || host.owns(graph, each);
                let twin = graph
                    .catalog_twin(each)
                    .filter(|it| graph[it.assembly].name != name!("System"));
                if let Some(twin) = twin.filter(|_| is_opaque) {
                    chain.extend(graph.class_chain(twin));
                    break;
                }
                chain.push(each);
            }
            chain.into()
        };
        self.chains.entry(class).or_insert_with(make).clone()
    }

    /// Whether the code of a class or member is there to be run.
    pub fn has_source(&self, decl: DeclId) -> bool {
        let graph = self.graph;
        match graph[decl.assembly].origin {
            AssemblyOrigin::Compiled(_) => false,
            AssemblyOrigin::Catalog => graph[decl.assembly].name != name!("System"),
            AssemblyOrigin::Project(_) => {
                let class = graph
                    .type_position(decl)
                    .map_or_else(|| graph.declaring_type(decl), |_| Some(decl));
                class.is_some_and(|class| !self.host.owns(graph, class))
            }
        }
    }

    /// The members with this name that a receiver has, most derived first.
    pub fn members(&mut self, receiver: &Receiver, name: Name) -> Rc<[DeclId]> {
        let class = match receiver {
            Receiver::Class { ty, .. } => ty.def(),
            Receiver::Value(value) => value.as_object().map(|object| object.class),
        };
        let search = class.map(|class| (class, name, receiver.value().is_some()));
        if let Some(known) = self.members.get(&search) {
            return known.clone();
        }
        let found = self.find_members(search);
        self.members.insert(search, found.clone());
        found
    }

    fn find_members(&mut self, search: MemberSearch) -> Rc<[DeclId]> {
        let graph = self.graph;
        let Some((class, name, is_instance)) = search else { return Rc::default() };
        let mut owners = self.chain(class).to_vec();
        if name == name!(".ctor") {
            owners.truncate(1);
        } else if is_instance {
            let interfaces = graph.supertypes(class).iter().filter_map(Type::def);
            for interface in
                interfaces.filter(|&it| graph.type_kind(it) == Some(TypeKind::Interface))
            {
                if !graph.members_named(interface, name).is_empty() {
                    owners.extend(self.chain(interface).first());
                }
            }
        }
        let accessor: Option<fn(&aspectlint_indexer::Graph, DeclId) -> Option<DeclId>> =
            match name.as_str() {
                "get_Item" => Some(aspectlint_indexer::Graph::getter),
                "set_Item" => Some(aspectlint_indexer::Graph::setter),
                _ => None,
            };
        let name = if accessor.is_some() { name!("Item") } else { name };
        let all = owners.into_iter().flat_map(|owner| graph.members_named(owner, name));
        all.filter_map(|&it| accessor.map_or(Some(it), |of| of(graph, it)))
            .filter(|&it| !graph[it].has(Modifiers::ABSTRACT))
            .collect()
    }

    /// The override of a member that the receiver's class has.
    pub(crate) fn most_derived(&mut self, receiver: &Receiver, member: DeclId) -> DeclId {
        let graph = self.graph;
        if !graph[member].has(Modifiers::VIRTUAL | Modifiers::ABSTRACT | Modifiers::OVERRIDE) {
            return member;
        }
        let is_in_interface =
            graph.parent(member).and_then(|it| graph.type_kind(it)) == Some(TypeKind::Interface);
        let overrides = |it: DeclId| {
            (is_in_interface || graph[it].has(Modifiers::OVERRIDE))
                && std::iter::successors(Some(it), |&it| graph.overridden(it))
                    .any(|it| self.has_same_signature(it, member))
        };
        let all = self.members_of_receiver(receiver, graph[member].name);
        all.into_iter().take_while(|&it| it != member).find(|&it| overrides(it)).unwrap_or(member)
    }

    fn members_of_receiver(&self, receiver: &Receiver, name: Name) -> Vec<DeclId> {
        let chain = receiver.value().and_then(Value::as_object).map(|it| {
            match self.chains.get(&it.class) {
                Some(chain) => chain.clone(),
                None => self.graph.class_chain(it.class).collect(),
            }
        });
        chain
            .unwrap_or_default()
            .iter()
            .flat_map(|&it| self.graph.members_named(it, name))
            .copied()
            .collect()
    }

    pub(crate) fn type_of_member(&mut self, receiver: &Receiver, name: Name) -> Option<Type> {
        let member = *self.members(receiver, name).first()?;
        let context = &self.bare_frame(member, receiver).context;
        Some(crate::names::substitute(&self.type_of(member), context))
    }

    pub(crate) fn read(&mut self, receiver: &Receiver, name: Name) -> Value {
        if let Some(&member) = self.members(receiver, name).first() {
            return self.read_member(receiver, member);
        }
        let known =
            { self.host }.get(self, receiver, name).or_else(|| self.library_get(receiver, name));
        known.unwrap_or_else(|| match receiver.value() {
            _ if crate::library::is_method_group(receiver, name) => method_group(receiver, name),
            Some(Value::Null) => self.throw(),
            Some(Value::Object(object)) if let Some(value) = object.field((name, None)) => value,
            Some(value) => self.why_not(value).into(),
            None => self.unknown().into(),
        })
    }

    pub(crate) fn read_member(&mut self, receiver: &Receiver, member: DeclId) -> Value {
        let graph = self.graph;
        let (decl, name) = (&graph[member], graph[member].name);
        if decl.has(Modifiers::CONST) {
            // The numbers behind a weaver's enum are those of the version that the project uses.
            let in_use = |project| {
                let ty = graph.catalog_twin(graph.parent(member)?)?;
                graph
                    .members_named(graph.find_type(project, graph.full_name(ty))?, name)
                    .first()
                    .copied()
            };
            let value = || (&graph.constant_value(in_use(self.project).unwrap_or(member))).into();
            return self.statics.entry(member).or_insert_with(value).clone();
        }
        if decl.kind.is_method() {
            return method_group(receiver, name);
        }
        let has_source = self.has_source(member);
        if (!has_source || graph.project(member.assembly).is_none())
            && let Some(value) =
                { self.host }.get(self, receiver, name).or_else(|| self.library_get(receiver, name))
        {
            return value;
        }
        if let Some(getter) =
            graph.getter(member).filter(|&it| has_source && graph.code(it).is_some())
        {
            return self.run_method(
                getter,
                &Call::new(receiver.clone(), graph[getter].name, Vec::new(), self.here),
            );
        }
        if decl.has(Modifiers::STATIC) {
            return self.read_static(receiver, member);
        }
        let Some(object) = receiver.value().and_then(Value::as_object) else {
            return self.unknown().into();
        };
        object.field(self.key(member)).unwrap_or_else(|| self.unassigned(receiver, member))
    }

    pub(crate) fn write(&mut self, receiver: &Receiver, name: Name, value: Value) {
        if let Some(object) = receiver.value().and_then(Value::as_object) {
            let shown = self.doubt_since(object.born).map_or(value.clone(), Value::Unknown);
            let mut named = lock(&object.named);
            named.retain(|it| it.0 != name);
            named.push((name, shown));
        }
        if let Some(&member) = self.members(receiver, name).first() {
            return self.write_member(receiver, member, value);
        }
        match receiver.value() {
            Some(Value::Object(object)) => {
                let value = self.doubt_since(object.born).map_or(value, Value::Unknown);
                object.store((name, None), value);
            }
            _ => {
                let setter = Name::from(&format!("set_{name}"));
                self.dispatch(&Call::new(receiver.clone(), setter, vec![value], self.here), None);
            }
        }
    }

    pub(crate) fn write_member(&mut self, receiver: &Receiver, member: DeclId, value: Value) {
        let graph = self.graph;
        if let Some(setter) =
            graph.setter(member).filter(|&it| self.has_source(it) && graph.code(it).is_some())
        {
            self.run_method(
                setter,
                &Call::new(receiver.clone(), graph[setter].name, vec![value], self.here),
            );
            return;
        }
        let value = self.coerce(value, graph.member(member).map_or(&TypeRef::Omitted, |it| &it.ty));
        if graph[member].has(Modifiers::STATIC) {
            let old = self.read_static(receiver, member);
            let value = self.widen(old, value, 0, self.doubt());
            self.statics.insert(member, value);
        } else if let Some(object) = receiver.value().and_then(Value::as_object) {
            let (key, doubt) = (self.key(member), self.doubt_since(object.born));
            let old = doubt
                .map(|_| object.field(key).unwrap_or_else(|| self.unassigned(receiver, member)));
            object.store(key, self.widen(old.unwrap_or(Value::Null), value, object.born, doubt));
        }
    }

    /// A method that the compiler adds to a record.
    pub(crate) fn record_method(&mut self, method: DeclId, call: &Call) -> Value {
        match (call.name.as_str(), call.receiver.value(), &call.arguments[..]) {
            ("Equals", Some(Value::Object(object)), [other]) => {
                self.default_equals(object, other).into()
            }
            ("Deconstruct", ..) => {
                for (position, parameter) in self.graph.parameters(method).enumerate() {
                    let value = self.read(&call.receiver, self.graph[parameter].name);
                    call.set_output(position, value);
                }
                Value::Null
            }
            _ => self.unknown().into(),
        }
    }

    pub(crate) fn key(&self, member: DeclId) -> FieldKey {
        let decl = &self.graph[member];
        let is_private =
            decl.accessibility == Accessibility::Private || decl.kind == DeclKind::Parameter;
        (decl.name, self.graph.declaring_type(member).filter(|_| is_private))
    }

    /// The value of a field or automatic property that nothing has assigned.
    fn unassigned(&mut self, receiver: &Receiver, member: DeclId) -> Value {
        let graph = self.graph;
        let is_described_only = graph[member.assembly].origin == AssemblyOrigin::Catalog
            && graph[member].kind == DeclKind::Property
            && graph.setter(member).is_none();
        if !self.has_source(member) || is_described_only {
            return self.no_source(member).into();
        }
        let ty = self.type_of(member);
        match (&ty, graph.member(member).map(|it| &it.ty)) {
            (Type::Unbound { .. }, Some(TypeRef::Nullable(_))) => Value::Null,
            _ => self.default_of(&crate::names::substitute(
                &ty,
                &self.bare_frame(member, receiver).context,
            )),
        }
    }

    fn read_static(&mut self, receiver: &Receiver, member: DeclId) -> Value {
        let graph = self.graph;
        if let Some(class) = graph.parent(member).filter(|_| self.has_source(member))
            && self.statics.insert(class, Value::Null).is_none()
            && let Some(&constructor) = graph.members_named(class, name!(".cctor")).first()
            && graph[constructor].implicit.is_none()
        {
            let call = Call::new(receiver.clone(), name!(".cctor"), Vec::new(), self.here);
            if let (_, Some(halt)) = self.isolated(|this| this.run_method(constructor, &call)) {
                let fields = graph.children(class).filter(|&it| !graph[it].has(Modifiers::CONST));
                self.statics.extend(fields.map(|it| (it, halt.unknown().into())));
            }
        }
        if let Some(value) = self.statics.get(&member) {
            return value.clone();
        }
        // An initializer that reads its own field, however indirectly, finds the default there.
        let default = self.unassigned(receiver, member);
        self.statics.insert(member, default.clone());
        let mut frame = self.bare_frame(member, receiver);
        frame.mark = 0;
        let value =
            self.isolated(|this| this.run_initializer(&mut frame, member)).0.unwrap_or(default);
        self.statics.insert(member, value.clone());
        value
    }
}

fn method_group(receiver: &Receiver, name: Name) -> Value {
    Value::Function(Arc::new(Callable(Target::Method { receiver: receiver.clone(), name })))
}
