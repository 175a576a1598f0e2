//! Declarations of classes, structs, interfaces, records, enums and delegates.

use aspectlint_summary::{Member, MemberKind, Modifiers, TypeDef, TypeKind};

use super::header::{Header, Subject};
use super::members::{Container, bare_member};
use super::{Outline, Prefix, starts_declaration};
use crate::lexer::Kind;
use crate::signature::Form;

impl Outline<'_> {
    pub(super) fn is_at_type(&self) -> bool {
        match (self.input.kind(), self.input.peek(1)) {
            (Kind::Class | Kind::Struct | Kind::Interface | Kind::Enum, _) => true,
            (Kind::Delegate, next) => !matches!(next, Kind::Star | Kind::OpenBrace),
            (Kind::Identifier, Kind::Identifier | Kind::Class | Kind::Struct) => {
                self.input.word(0) == "record"
                    && !matches!(self.input.peek(2), Kind::Assign | Kind::Arrow)
            }
            _ => false,
        }
    }

    pub(super) fn type_declaration(
        &mut self,
        mut prefix: Prefix,
        parent: Option<u32>,
    ) -> Option<()> {
        self.may_nest()?;
        if self.input.kind() == Kind::Delegate {
            return self.delegate(prefix, parent);
        }
        if self.input.eat_word("record") {
            prefix.modifiers |= Modifiers::RECORD;
        }
        let kind = match self.input.kind() {
            Kind::Struct => TypeKind::Struct,
            Kind::Interface => TypeKind::Interface,
            Kind::Enum => TypeKind::Enum,
            _ => TypeKind::Class,
        };
        self.input.at += usize::from(self.input.kind() != Kind::Identifier);
        let mut header = self.type_header()?;
        let mut members = Vec::new();
        if let Some((parameters, extent)) = header.taken.parameters.take() {
            let code = header.taken.base_arguments;
            let constructor = bare_member(MemberKind::Constructor, ".ctor".into(), header.span);
            let modifiers = Modifiers::PRIMARY;
            members.push(Member { modifiers, parameters, code, extent, ..constructor });
        }
        let first = prefix.first;
        let index = self.add_type(kind, prefix, header, parent);
        if self.input.eat(Kind::OpenBrace) {
            self.depth += 1;
            match kind {
                TypeKind::Enum => self.enum_members(&mut members),
                _ => self.members(Container { index, extension: None }, &mut members),
            }
            self.depth -= 1;
            self.input.eat(Kind::CloseBrace);
        }
        self.input.eat(Kind::Semicolon);
        // Before C# 14, and in code that heeds its warning, `field` is then this member.
        if members.iter().any(|member| member.name == "field") {
            members.iter_mut().for_each(|member| member.modifiers -= Modifiers::USES_FIELD);
        }
        let declared = &mut self.summary.types[index as usize];
        declared.members = members.into();
        declared.extent = self.input.span_from(first);
        Some(())
    }

    /// A fault after the name is reported, and does not cost the type its members.
    fn type_header(&mut self) -> Option<Header> {
        let first = self.input.at;
        let header = self.header(Subject::Type);
        if header.is_some() && matches!(self.input.kind(), Kind::OpenBrace | Kind::Semicolon) {
            return header;
        }
        self.input.at = first;
        let indent = self.input.previous().indent;
        let header = self.header(Subject::TypeName)?;
        while self.input.kind() != Kind::OpenBrace {
            let token = self.input.advance();
            let has_ended = matches!(token.kind, Kind::Semicolon | Kind::CloseBrace | Kind::End);
            (!has_ended && !starts_declaration(token, indent)).then_some(())?;
        }
        self.report_from(first);
        Some(header)
    }

    fn delegate(&mut self, mut prefix: Prefix, parent: Option<u32>) -> Option<()> {
        let returns = match (self.input.peek(1), self.input.peek(2)) {
            (Kind::Ref, Kind::Readonly) => Modifiers::REF | Modifiers::READONLY,
            (Kind::Ref, _) => Modifiers::REF,
            _ => Modifiers::empty(),
        };
        let mut header = self.header(Subject::Member).filter(|it| it.form == Form::Delegate)?;
        self.input.expect(Kind::Semicolon)?;
        let extent = self.input.span_from(prefix.first);
        let invoke = Member {
            modifiers: Modifiers::PUBLIC | returns,
            ty: header.ty.clone(),
            parameters: header.taken.parameters.take()?.0,
            extent,
            ..bare_member(MemberKind::Method, "Invoke".into(), header.span)
        };
        prefix.modifiers -= Modifiers::REF;
        let index = self.add_type(TypeKind::Delegate, prefix, header, parent);
        self.summary.types[index as usize].members = vec![invoke].into();
        Some(())
    }

    fn add_type(
        &mut self,
        kind: TypeKind,
        prefix: Prefix,
        header: Header,
        parent: Option<u32>,
    ) -> u32 {
        let Prefix { first, attributes, modifiers } = prefix;
        let Header { name, span, type_parameters, bases, .. } = header;
        self.summary.types.push(TypeDef {
            scope: self.scope,
            parent,
            kind,
            name,
            modifiers,
            type_parameters,
            bases,
            attributes,
            members: Default::default(),
            span,
            extent: self.input.span_from(first),
        });
        self.summary.types.len() as u32 - 1
    }

    fn enum_members(&mut self, members: &mut Vec<Member>) {
        while !matches!(self.input.kind(), Kind::CloseBrace | Kind::End) {
            let first = self.input.at;
            match self.enum_member() {
                Some(member) => members.push(member),
                None => self.recover_enum_member(first),
            }
            self.input.eat(Kind::Comma);
        }
    }

    fn enum_member(&mut self) -> Option<Member> {
        let first = self.input.at;
        let attributes = self.attributes();
        let span = self.input.token().span();
        let field = bare_member(MemberKind::Field, self.input.identifier()?, span);
        let has_value = self.input.eat(Kind::Assign);
        let constant = if has_value { Some(self.input.expression()?.into()) } else { None };
        if !matches!(self.input.kind(), Kind::Comma | Kind::CloseBrace) {
            // A comma that is missing at the end of a line costs nothing.
            self.input.token().starts_line.then_some(())?;
            self.report_from(first);
        }
        let (modifiers, extent) =
            (Modifiers::PUBLIC | Modifiers::CONST, self.input.span_from(first));
        Some(Member { modifiers, attributes, constant, extent, ..field })
    }

    fn recover_enum_member(&mut self, first: usize) {
        let failed_at = std::mem::replace(&mut self.input.at, first);
        loop {
            match self.input.kind() {
                Kind::CloseBrace | Kind::End => break,
                Kind::Comma if self.input.at + 1 >= failed_at => break,
                Kind::OpenBrace => self.input.skip_block(),
                _ => self.input.at += 1,
            }
        }
        self.report_from(first);
    }
}
