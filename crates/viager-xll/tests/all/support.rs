use viager_xll::{ErrorCode, Function, Value};

pub const VALUE: Value = Value::Error(ErrorCode::VALUE);
pub const NUM: Value = Value::Error(ErrorCode::NUM);

/// Values from numbers, texts and other values.
macro_rules! values {
    ($($value:expr),* $(,)?) => { Vec::from([$(viager_xll::Value::from($value)),*]) };
}
pub(crate) use values;

pub fn call(name: &str, arguments: &[Value]) -> Value {
    Function::named(name).unwrap().call(arguments)
}

pub fn why(name: &str, arguments: &[Value]) -> String {
    match call("WHY", &[&[name.into()], arguments].concat()) {
        Value::Text(reason) => reason,
        other => panic!("{other:?} is no reason"),
    }
}

#[track_caller]
pub fn figure(name: &str, arguments: &[Value]) -> f64 {
    match call(name, arguments) {
        Value::Number(figure) => figure,
        other => panic!("{name}{arguments:?} is {other:?}: {}", why(name, arguments)),
    }
}

#[track_caller]
pub fn assert_refused(name: &str, arguments: &[Value], error: Value, reason: &str) {
    let given = why(name, arguments);
    assert_eq!(call(name, arguments), error, "{given}");
    assert!(given.contains(reason), "{given:?} does not say {reason:?}");
}
