//! What Excel is told of a function.

use crate::{CATEGORY, Function, Value};

impl Function {
    /// The arguments of `xlfRegister` that follow the path of the add-in.
    pub(crate) fn registration(&self) -> Vec<Value> {
        // Q is any value, with references resolved. $ is thread-safe.
        let types = "Q".repeat(1 + self.arguments.len()) + "$";
        let texts = [self.export_name(), types, self.full_name(), self.signature(",")];
        let mut values: Vec<_> = texts.into_iter().map(Value::Text).collect();
        let (is_function, no_shortcut, no_topic) = (1.0.into(), "".into(), "".into());
        values.extend([is_function, CATEGORY.into(), no_shortcut, no_topic, self.help.into()]);
        values.extend(self.arguments.iter().map(|argument| Value::Text(argument.help())));
        // Without this, the wizard clips the help of the last argument.
        values.push("".into());
        values
    }
}
