//! Reads statements.

use oxc_ast::ast::{self, Declaration, Expression, ForStatementInit, Statement, VariableDeclaration};
use oxc_span::{GetSpan, Span};

use super::names::Use;
use super::{Reader, plain_name};
use crate::error::{Fault, fault};
use crate::ir::{Expr, FunctionId, Loop, Place, Role, Stmt};

impl Reader<'_> {
    pub(super) fn block(&mut self, statements: &[Statement]) -> Result<Vec<Stmt>, Fault> {
        let mut out = Vec::new();
        for statement in statements {
            self.statement(statement, &mut out)?;
        }
        Ok(out)
    }

    fn branch(&mut self, statement: &Statement) -> Result<Vec<Stmt>, Fault> {
        self.block(std::slice::from_ref(statement))
    }

    fn statement(&mut self, statement: &Statement, out: &mut Vec<Stmt>) -> Result<(), Fault> {
        let span = statement.span();
        match statement {
            Statement::EmptyStatement(_) | Statement::DebuggerStatement(_) => {}
            Statement::BlockStatement(block) => out.extend(self.block(&block.body)?),
            Statement::ExpressionStatement(it) => out.push(Stmt::Expr(self.expr(&it.expression)?)),
            Statement::VariableDeclaration(it) => self.variables(it, out)?,
            Statement::FunctionDeclaration(it) => self.declare_function(it)?,
            Statement::IfStatement(it) => {
                let test = self.expr(&it.test)?;
                let (test, then) = (self.probe(it.test.span(), Role::Test, test), self.branch(&it.consequent)?);
                out.push(Stmt::If(test, then, self.block(it.alternate.as_slice())?));
            }
            Statement::WhileStatement(it) => out.push(self.repeat(span, Some(&it.test), &it.body, |_| Ok(None))?),
            Statement::DoWhileStatement(it) => out.push(self.repeat(span, None, &it.body, |reader| {
                Ok(Some(Stmt::If(reader.expr(&it.test)?, Vec::new(), vec![Stmt::Break])))
            })?),
            Statement::ForStatement(it) => {
                match &it.init {
                    Some(ForStatementInit::VariableDeclaration(variables)) => self.variables(variables, out)?,
                    Some(init) => out.push(Stmt::Expr(self.expr(init.to_expression())?)),
                    None => {}
                }
                out.push(self.repeat(span, it.test.as_ref(), &it.body, |reader| {
                    it.update.as_ref().map(|update| reader.expr(update).map(Stmt::Expr)).transpose()
                })?);
            }
            Statement::BreakStatement(_) | Statement::ContinueStatement(_) if self.scope.loops == 0 => {
                return fault(span, "`break` and `continue` belong inside a loop");
            }
            Statement::BreakStatement(it) if it.label.is_none() => out.push(Stmt::Break),
            Statement::ContinueStatement(it) if it.label.is_none() => out.push(Stmt::Continue),
            Statement::ReturnStatement(it) => {
                out.push(it.argument.as_ref().map_or(Ok(Stmt::Return(Expr::Number(0))), |value| self.result(value))?);
            }
            Statement::ExportDeclaration(it) => self.export(&it.declaration, out)?,
            Statement::ExportNamedDeclaration(it) => {
                for specifier in &it.specifiers {
                    let name = specifier.local.name();
                    if name != specifier.exported.name() {
                        return fault(specifier.span, "an export cannot be renamed");
                    }
                    self.names.add_uses([Use::read(&name, specifier.span)]);
                    self.names.exports.push(name.to_string());
                }
            }
            Statement::ForOfStatement(_) => {
                return fault(span, "the language has no `for … of`: count with an index, or use `forEach`");
            }
            _ => return fault(span, "the language does not have this kind of statement"),
        }
        Ok(())
    }

    pub(super) fn result(&mut self, value: &Expression) -> Result<Stmt, Fault> {
        let result = self.expr(value)?;
        Ok(Stmt::Return(self.probe(value.span(), Role::Result, result)))
    }

    fn repeat(
        &mut self,
        span: Span,
        test: Option<&Expression>,
        body: &Statement,
        next: impl FnOnce(&mut Self) -> Result<Option<Stmt>, Fault>,
    ) -> Result<Stmt, Fault> {
        let outside = std::mem::take(&mut self.scope.cost);
        self.scope.loops += 1;
        let test = test.map(|test| self.expr(test)).transpose()?;
        let (body, next) = (self.branch(body)?, next(self)?.into_iter().collect());
        self.scope.loops -= 1;
        let cost = std::mem::replace(&mut self.scope.cost, outside) + 4;
        Ok(Stmt::Loop(Loop { test, body, next, cost, site: span.start }))
    }

    /// `let` and `const` are read as `var`.
    fn variables(&mut self, declaration: &VariableDeclaration, out: &mut Vec<Stmt>) -> Result<(), Fault> {
        for declarator in &declaration.declarations {
            let name = plain_name(&declarator.id)?;
            self.declare(name, declarator.id.span());
            if let Some(init) = &declarator.init {
                let value = Box::new(self.expr(init)?);
                self.scope.uses.push(Use::write(name, declarator.id.span(), Some(&value)));
                let place = Place::Name(name.into());
                let assignment = Expr::Assign { place, operator: None, value, postfix: false };
                out.push(Stmt::Expr(self.probe(declarator.id.span(), Role::Variable(0), assignment)));
            }
        }
        Ok(())
    }

    pub(super) fn plain_function(&mut self, function: &ast::Function) -> Result<FunctionId, Fault> {
        match &function.body {
            Some(body) if !function.r#async && !function.generator => {
                self.function(function.span, &function.params, |reader| reader.block(&body.statements))
            }
            _ => fault(function.span, "the language has only plain functions"),
        }
    }

    /// A function declared inside another is a local variable there. There are no closures, so to call itself or its
    /// neighbours it also takes the global name, if that is free.
    fn declare_function(&mut self, function: &ast::Function) -> Result<(), Fault> {
        let id = self.plain_function(function)?;
        let Some(name) = function.id.as_ref().map(|name| name.name.to_string()) else { return Ok(()) };
        if self.scope.function.is_none() {
            self.names.functions.insert(name, id);
            return Ok(());
        }
        self.declare(&name, function.span);
        let (place, value) = (Place::Name(name.clone()), Box::new(Expr::Function(id)));
        self.scope.hoisted.push(Stmt::Expr(Expr::Assign { place, operator: None, value, postfix: false }));
        self.names.functions.entry(name).or_insert(id);
        Ok(())
    }

    fn export(&mut self, declaration: &Declaration, out: &mut Vec<Stmt>) -> Result<(), Fault> {
        match declaration {
            _ if self.scope.function.is_some() => fault(declaration.span(), "`export` belongs outside any function"),
            Declaration::FunctionDeclaration(function) => {
                self.names.exports.extend(function.id.as_ref().map(|id| id.name.to_string()));
                self.declare_function(function)
            }
            Declaration::VariableDeclaration(variables) => {
                for declarator in &variables.declarations {
                    self.names.exports.push(plain_name(&declarator.id)?.into());
                }
                self.variables(variables, out)
            }
            _ => fault(declaration.span(), "only variables and functions can be exported"),
        }
    }
}
