//! Calls: finding what runs, passing the arguments, and what becomes of a call that cannot be
//! followed.

use std::sync::Arc;

use aspectlint_indexer::{AssemblyOrigin, DeclId, Implicit, Site, Type, name};
use aspectlint_summary::{Argument, Body, Expr, ExprKind, Modifiers, Name, StmtKind, TypeRef};

use crate::names::Binding;
use crate::scope::{Context, Frame, Scope, Target};
use crate::value::lock;
use crate::{Call, Evaluator, Item, ListKind, Reason, Receiver, Unknown, Value};

impl Evaluator<'_> {
    pub(crate) fn evaluate_call(
        &mut self,
        frame: &mut Frame,
        callee: &Expr,
        arguments: &[Argument],
    ) -> Value {
        let (receiver, name, type_arguments, own) = self.callee(frame, callee);
        let mut call = self.gather(frame, receiver, name, arguments);
        call.type_arguments = type_arguments.iter().map(|it| self.bind(frame, it)).collect();
        if let ExprKind::Member { target, .. } = &callee.kind {
            call.receiver_end = Some(target.span.end);
            // Null has no type of its own, so the default is that of the variable which holds it.
            if name == name!("GetValueOrDefault")
                && arguments.is_empty()
                && call.receiver.value().is_some_and(Value::is_null)
                && let Type::Nullable(inner) = self.declared_type(frame, target)
            {
                return self.default_of(&inner);
            }
        }
        self.here = call.location;
        let is_base = matches!(&callee.kind, ExprKind::Member { target, .. } if target.kind == ExprKind::Base);
        let outer_call = self.outside_call;
        if !self.is_in_catalog(call.location) {
            self.outside_call = Some(call.location);
        }
        let result = match self.choose(&own, &call) {
            _ if self.halt.is_some() => self.unknown().into(),
            Some(Ok(method)) if is_base => self.run_method(method, &call),
            Some(Ok(method)) => {
                if self.graph[method].has(Modifiers::STATIC) {
                    call.receiver = self.implicit_receiver(frame, method);
                }
                let method = self.most_derived(&call.receiver, method);
                self.run_method(method, &call)
            }
            _ if is_base => self.external(&call, None),
            _ => self.dispatch(&call, Some(frame.context.site)),
        };
        self.outside_call = outer_call;
        self.write_outputs(frame, arguments, &call, &result);
        result
    }

    /// Evaluates the arguments of a call.
    pub(crate) fn gather(
        &mut self,
        frame: &mut Frame,
        receiver: Receiver,
        name: Name,
        arguments: &[Argument],
    ) -> Call {
        let mut call = Call::new(receiver, name, Vec::with_capacity(arguments.len()), self.here);
        for (position, argument) in arguments.iter().enumerate() {
            let value = if argument.modifiers.contains(Modifiers::OUT) {
                self.unknown().into()
            } else {
                self.evaluate_as(frame, &argument.value, |this, frame| {
                    let only = this.only_parameter(&call, arguments.len(), position, argument.name);
                    only.unwrap_or_else(|| this.bind(frame, &TypeRef::Omitted))
                })
            };
            call.arguments.push(value);
            if argument.name.is_some() {
                call.names.resize(position, None);
                call.names.push(argument.name);
            }
        }
        call
    }

    /// Finds what a call means for its receiver, and runs it.
    pub(crate) fn dispatch(&mut self, call: &Call, site: Option<Site>) -> Value {
        if let Some(function @ Value::Function(_)) = call.receiver.value()
            && call.name == name!("Invoke")
        {
            return self.run_delegate(function, call);
        }
        let members = self.members(&call.receiver, call.name);
        match (self.choose(&members, call), members.first()) {
            (Some(Ok(method)), _) => self.run_method(method, call),
            (Some(Err(why)), _) => {
                { self.host }.call(self, call).unwrap_or_else(|| self.escape(call, why))
            }
            (None, Some(&member)) if !self.graph[member].kind.is_method() => {
                let function = self.read_member(&call.receiver, member);
                self.run_delegate(&function, call)
            }
            (None, _) => self.external(call, site),
        }
    }

    pub(crate) fn run_method(&mut self, method: DeclId, call: &Call) -> Value {
        let graph = self.graph;
        let is_users = graph.project(method.assembly).is_some() && self.has_source(method);
        if !is_users && let Some(value) = { self.host }.call(self, call) {
            return value;
        }
        if graph[method].implicit == Some(Implicit::RecordMember) {
            return self.record_method(method, call);
        }
        let Some(body) = self.body(method) else {
            let is_left_out = self.has_source(method) && !graph.is_emitted(method);
            let known = if is_left_out { Some(Value::Null) } else { self.library_call(call) };
            return known.unwrap_or_else(|| self.escape(call, self.no_source(method)));
        };
        let Some(mut frame) = self.open_frame(method, call) else {
            return self.escape(call, self.unknown());
        };
        if graph[method].has(Modifiers::ITERATOR) {
            frame.yielded = Some(Vec::new());
        }
        let result = self.enter(|this| this.run_body(&mut frame, &body.statements));
        self.read_outputs(&frame, method, call);
        self.coerce(result, graph.member(method).map_or(&TypeRef::Omitted, |it| &it.ty))
    }

    pub(crate) fn run_delegate(&mut self, function: &Value, call: &Call) -> Value {
        let Value::Function(callable) = function else {
            return if function.is_null() {
                self.throw()
            } else {
                self.escape(call, self.why_not(function))
            };
        };
        match &callable.0 {
            Target::Method { receiver, name } => {
                let call =
                    Call::new(receiver.clone(), *name, call.arguments.clone(), call.location);
                self.enter(|this| this.dispatch(&call, None))
            }
            Target::Lambda { function, context, .. } => {
                let mut frame = Frame::new(context.clone(), self.guards.len());
                frame.is_lambda = true;
                frame.context.scope = Scope::new(Some(context.scope.clone()), self.depth);
                for (position, (name, ty)) in function.parameters.iter().enumerate() {
                    let value = call.argument(position, name).cloned();
                    frame.declare(
                        *name,
                        self.coerce(value.unwrap_or_else(|| self.unknown().into()), ty),
                    );
                }
                self.enter(|this| this.run_body(&mut frame, &function.statements))
            }
        }
    }

    /// Gives up on a call. The code behind it may run the lambdas and change the collections
    /// that it is given.
    pub fn escape(&mut self, call: &Call, why: Unknown) -> Value {
        let why = call.receiver.value().and_then(Value::as_unknown).unwrap_or(why);
        self.last_escape = Some(why);
        { self.host }.escape(self, call, why);
        for value in call.receiver.value().into_iter().chain(&call.arguments) {
            match value {
                Value::Function(function) if let Some(arity) = function.arity() => {
                    self.under_doubt(Some(why), |this| this.invoke(value, vec![why.into(); arity]));
                }
                Value::List(list)
                    if !list.is_immutable
                        && !matches!(list.kind, ListKind::Sequence | ListKind::Array) =>
                {
                    let mut items = lock(&list.items);
                    self.spend(items.len());
                    items.iter_mut().for_each(|item| item.doubt = item.doubt.or(Some(why)));
                    items.push(Item::any(why));
                }
                _ => {}
            }
        }
        why.into()
    }

    /// The code of a member, if it is to be run.
    pub fn body(&self, member: DeclId) -> Option<Arc<Body>> {
        self.bodies.borrow_mut().entry(member).or_insert_with(|| self.find_body(member)).clone()
    }

    fn find_body(&self, member: DeclId) -> Option<Arc<Body>> {
        let body = self.graph.body(member).filter(|_| self.has_source(member))?;
        let is_stand_in = self.graph[member.assembly].origin == AssemblyOrigin::Catalog
            && matches!(&*body.statements, [only] if matches!(&only.kind,
                StmtKind::Return(Some(Expr { kind: ExprKind::Default(TypeRef::Omitted), .. }))));
        (!is_stand_in).then_some(body)
    }

    pub(crate) fn no_source(&self, member: DeclId) -> Unknown {
        let library = &self.graph[member.assembly];
        let is_compiled =
            self.graph.project(member.assembly).is_none() && library.name != name!("System");
        let reason = if is_compiled { Reason::NoSource(member) } else { Reason::Unevaluated };
        Unknown { location: self.here, reason }
    }

    /// A frame for code of a member, without parameters.
    pub(crate) fn bare_frame(&self, member: DeclId, receiver: &Receiver) -> Frame {
        let graph = self.graph;
        let this = receiver.value().filter(|_| !graph[member].has(Modifiers::STATIC));
        let ty = match receiver {
            Receiver::Class { ty, .. } => Some(ty),
            Receiver::Value(value) => value.as_object().map(|object| &object.ty),
        };
        let site = graph.site(member);
        let as_owner = |ty: &Type| {
            if ty.def() == site.ty {
                return Some(ty.arguments().to_vec());
            }
            let base = graph.supertypes(ty.def()?).iter().find(|it| it.def() == site.ty)?;
            Some(base.substitute(ty.arguments()).arguments().to_vec())
        };
        let context = Context {
            site,
            member,
            this: this.cloned(),
            class_arguments: ty.and_then(as_owner).unwrap_or_default(),
            method_arguments: Vec::new(),
            scope: Scope::new(None, self.depth),
        };
        Frame::new(context, self.guards.len())
    }

    pub(crate) fn open_frame(&mut self, method: DeclId, call: &Call) -> Option<Frame> {
        let graph = self.graph;
        let fit = self.fit(method, call)?;
        let mut frame = self.bare_frame(method, &call.receiver);
        frame.context.method_arguments = call.type_arguments.clone();
        for (slot, parameter) in fit.parameters.iter().enumerate() {
            let mut given = fit
                .slots
                .iter()
                .zip(&call.arguments)
                .filter(|it| *it.0 == slot)
                .map(|it| it.1.clone());
            let written = graph.parameter(parameter);
            let value = if fit.is_expanded && slot + 1 == fit.parameters.count {
                Value::list(ListKind::Array, given.map(Item::certain).collect())
            } else if let Some(value) = given.next() {
                value
            } else {
                self.evaluate_as(&mut frame, written?.default.as_ref()?, |_, _| {
                    graph.type_of(parameter)
                })
            };
            frame.declare(
                graph[parameter].name,
                self.coerce(value, written.map_or(&TypeRef::Omitted, |it| &it.ty)),
            );
        }
        Some(frame)
    }

    /// The receiver, name and type arguments of a call, and what the name means in the code's own
    /// class.
    fn callee<'e>(
        &mut self,
        frame: &mut Frame,
        callee: &'e Expr,
    ) -> (Receiver, Name, &'e [TypeRef], Vec<DeclId>) {
        match &callee.kind {
            ExprKind::Member { target, name, type_arguments } => {
                let skipped = match target.kind {
                    ExprKind::This => 0,
                    ExprKind::Base => 1,
                    _ => {
                        return (
                            self.receiver(frame, target, *name),
                            *name,
                            type_arguments,
                            Vec::new(),
                        );
                    }
                };
                let chain = frame.context.site.ty.map(|ty| self.chain(ty)).unwrap_or_default();
                let own =
                    chain.iter().skip(skipped).flat_map(|&it| self.graph.members_named(it, *name));
                let own = own
                    .copied()
                    .filter(|&it| self.graph.explicit_interface(it).is_none())
                    .collect();
                (Receiver::Value(self.evaluate(frame, target)), *name, type_arguments, own)
            }
            ExprKind::Name { name, type_arguments } if !frame.context.scope.has(*name) => {
                let Binding { members, .. } = &*self.binding(frame, callee, *name, type_arguments);
                let instance = members.iter().find(|&&it| !self.graph[it].has(Modifiers::STATIC));
                let receiver =
                    match instance.filter(|_| frame.context.this.is_some()).or(members.first()) {
                        Some(&member) => self.implicit_receiver(frame, member),
                        None => frame
                            .context
                            .this
                            .clone()
                            .map_or_else(|| self.owner_of(frame.context.member), Receiver::Value),
                    };
                let is_callable = |&it: &DeclId| {
                    self.has_source(it) && self.graph.explicit_interface(it).is_none()
                };
                let own = members.iter().copied().filter(is_callable).collect();
                (receiver, *name, type_arguments, own)
            }
            _ => (Receiver::Value(self.evaluate(frame, callee)), name!("Invoke"), &[], Vec::new()),
        }
    }

    /// The type of a parameter, where only one method can be meant.
    fn only_parameter(
        &mut self,
        call: &Call,
        count: usize,
        position: usize,
        name: Option<Name>,
    ) -> Option<Type> {
        let graph = self.graph;
        let mut methods = self.members(&call.receiver, call.name).to_vec();
        methods.retain(|&it| graph.parameters(it).count() >= count && graph[it].implicit.is_none());
        let [only] = methods[..] else { return None };
        let mut parameters = graph.parameters(only).enumerate();
        let (_, parameter) = parameters
            .find(|&(index, it)| name.map_or(index == position, |name| graph[it].name == name))?;
        Some(self.type_of(parameter))
    }

    /// A call that no member of the receiver's class takes.
    fn external(&mut self, call: &Call, site: Option<Site>) -> Value {
        if let Some(value) = { self.host }.call(self, call) {
            return value;
        }
        if let Some(value) = self.library_call(call) {
            return value;
        }
        let (Some(site), Some(receiver)) = (site, call.receiver.value()) else {
            return self.escape(call, self.unknown());
        };
        let mut extension =
            Call::new(call.receiver.clone(), call.name, vec![receiver.clone()], call.location);
        extension.arguments.extend_from_slice(&call.arguments);
        extension.names = [&[None], &call.names[..]].concat();
        extension.type_arguments = call.type_arguments.clone();
        let (graph, host) = (self.graph, self.host);
        let in_scope = || {
            let is_users =
                |&it: &DeclId| graph.parent(it).is_some_and(|class| !host.owns(graph, class));
            graph.extension_methods(site, call.name).into_iter().filter(is_users).collect()
        };
        let candidates = self.extensions.entry((site, call.name)).or_insert_with(in_scope).clone();
        let method = match self.choose(&candidates, &extension) {
            Some(Ok(method)) if self.has_source(method) => method,
            Some(Ok(method)) => return self.escape(call, self.no_source(method)),
            _ if receiver.is_null() => return self.unknown().into(),
            _ => return self.escape(call, self.unknown()),
        };
        if !self.graph[method].has(Modifiers::STATIC) {
            return self.escape(call, self.unknown());
        }
        extension.receiver = self.owner_of(method);
        // An unknown receiver may have a method of its own with that name.
        let doubt = receiver.as_unknown();
        let result = self.under_doubt(doubt, |this| this.run_method(method, &extension));
        for (position, value) in extension.outputs.into_inner() {
            call.set_output(position.saturating_sub(1), value);
        }
        doubt.map_or(result, Value::Unknown)
    }

    fn read_outputs(&mut self, frame: &Frame, method: DeclId, call: &Call) {
        let graph = self.graph;
        let is_output = |&it: &DeclId| graph[it].has(Modifiers::OUT | Modifiers::REF);
        for (position, parameter) in
            graph.parameters(method).enumerate().filter(|it| is_output(&it.1))
        {
            let name = graph[parameter].name;
            let position = call.names.iter().position(|it| *it == Some(name)).unwrap_or(position);
            // After a return in doubt, the variable holds what only one of the paths left in it.
            if let Some((_, variable)) =
                frame.context.scope.find(name).filter(|_| !frame.has_forked)
            {
                call.set_output(position, variable.value);
            }
        }
    }

    pub(crate) fn write_outputs(
        &mut self,
        frame: &mut Frame,
        arguments: &[Argument],
        call: &Call,
        result: &Value,
    ) {
        for (position, argument) in arguments.iter().enumerate() {
            if argument.modifiers.intersects(Modifiers::OUT | Modifiers::REF) {
                let output =
                    call.outputs.borrow().iter().find(|it| it.0 == position).map(|it| it.1.clone());
                self.assign(
                    frame,
                    &argument.value,
                    output.unwrap_or_else(|| self.why_not(result).into()),
                );
            }
        }
    }
}
