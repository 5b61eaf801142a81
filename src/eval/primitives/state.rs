//! Arrays, suspensions, channels and the end of the program.

use super::*;
use crate::eval::runtime::operation::force;

primitives! { runtime =>
    "Array.length"(array: &Block) = array.fields.borrow().len();
    "Array.make"(count: i64, element: &Value) = Value::array(vec![element.clone(); length(count, "Array.make")?]);
    "Array.get"(array: &Block, index: i64) = array.fields.borrow().get(index as usize).ok_or_else(out_of_bounds)?;
    "Array.set"(array: &Block, index: i64, element: &Value) = {
        *array.fields.borrow_mut().get_mut(index as usize).ok_or_else(out_of_bounds)? = element.clone()
    };
    "Lazy.force"(suspension: &Value) = force(suspension)?;

    "output_string"(channel: Channel, text: Text) = runtime.writer(channel)?.write_all(&text)?;
    "print_string"(text: Text) = runtime.channels.output.write_all(&text)?;
    "print_int"(number: i64) = write!(runtime.channels.output, "{number}")?;
    "print_endline"(text: Text) = print_line(runtime, &text)?;
    "print_newline"(_unit: &Value) = print_line(runtime, b"")?;
    "flush"(channel: Channel) = runtime.writer(channel)?.flush()?;
    "input_line"(_channel: Channel) = input_line(runtime)?;
    "exit"(code: i64) = Err::<(), _>(Abort::Exit(code))?;
}

pub(super) fn channel(name: &str) -> Option<Value> {
    Some(Value::Channel(match name {
        "stdin" => Channel::Input,
        "stdout" => Channel::Output,
        "stderr" => Channel::Error,
        _ => return None,
    }))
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
