//! Arrays, suspensions, channels and the end of the program.

use super::*;
use crate::eval::runtime::Halt;
use crate::eval::runtime::operation::force;
use crate::eval::text::escape;

primitives! { runtime =>
    "Array.length"(array: &Block) = array.fields.borrow().len();
    "Array.make"(count: i64, element: &Value) = Value::array(vec![element.clone(); length(count, LONGEST_ARRAY, "Array.make")?]);
    "Array.get"(array: &Block, index: i64) = array.fields.borrow().get(index as usize).ok_or_else(out_of_bounds)?;
    "Array.set"(array: &Block, index: i64, element: &Value) = {
        *array.fields.borrow_mut().get_mut(index as usize).ok_or_else(out_of_bounds)? = element.clone()
    };
    "Lazy.force"(suspension: &Value) = force(suspension)?;
    "Lazy.is_val"(suspension: &Block) = suspension.forced().is_some();
    "Printexc.to_string"(exception: &Block) = describe(exception)?;
    "%decline"(what: Text) = Err::<(), _>(Abort::declined(&String::from_utf8_lossy(&what)))?;

    "output_string"(channel: Channel, text: Text) = runtime.writer(channel)?.write_all(&text)?;
    "print_string"(text: Text) = runtime.channels.output.write_all(&text)?;
    "print_int"(number: i64) = write!(runtime.channels.output, "{number}")?;
    "print_endline"(text: Text) = print_line(runtime, &text)?;
    "print_newline"(_unit: &Value) = print_line(runtime, b"")?;
    "flush"(channel: Channel) = runtime.writer(channel)?.flush()?;
    "input_line"(_channel: Channel) = input_line(runtime)?;
    "exit"(code: i64) = Err::<(), _>(Abort::Halt(Halt::Exit(code)))?;
}

pub(super) fn channel(name: &str) -> Option<Value> {
    Some(Value::Channel(match name {
        "stdin" => Channel::Input,
        "stdout" => Channel::Output,
        "stderr" => Channel::Error,
        _ => return None,
    }))
}

/// The name of a program's exception depends on how the program is built, so that is declined.
fn describe(exception: &Block) -> Result<String> {
    let (name, arguments) = (&*exception.head.name, exception.fields.borrow());
    let located = |place: &Value, width: i64, what: &str| {
        let (file, line) = (place.field(0)?, i64::of(&place.field(1)?)?);
        let file = String::from_utf8_lossy(&Text::of(&file)?).into_owned();
        let column = i64::of(&place.field(2)?)?;
        Ok(format!("File \"{file}\", line {line}, characters {column}-{}: {what}", column + width))
    };
    match (exception.head.rank, name, &arguments[..]) {
        (..0, "Out_of_memory" | "Stack_overflow", []) => Ok(name.replace('_', " ")),
        (..0, "Match_failure", [place]) => located(place, 5, "Pattern matching failed"),
        (..0, "Assert_failure", [place]) => located(place, 6, "Assertion failed"),
        (..0, "Undefined_recursive_module", [place]) => {
            located(place, 6, "Undefined recursive module")
        }
        (..0, _, []) => Ok(name.into()),
        (..0, _, [message]) => {
            let message = escape(&Text::of(message)?, b'"');
            Ok(format!("{name}(\"{}\")", String::from_utf8_lossy(&message)))
        }
        (0, "Exit" | "Queue.Empty" | "Stack.Empty", []) => Ok(format!("Stdlib.{name}")),
        _ => Err(Abort::declined(&format!("`Printexc.to_string` of the exception `{name}`"))),
    }
}

fn print_line(runtime: &mut Runtime, text: &[u8]) -> Result<()> {
    runtime.channels.output.write_all(text)?;
    runtime.channels.output.write_all(b"\n")?;
    Ok(runtime.channels.output.flush()?)
}

fn input_line(runtime: &mut Runtime) -> Result<Vec<u8>> {
    let mut line = Vec::new();
    if runtime.channels.input.read_until(b'\n', &mut line)? == 0 {
        return Err(Abort::standard("End_of_file", []));
    }
    line.pop_if(|last| *last == b'\n');
    Ok(line)
}
