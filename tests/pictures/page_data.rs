//! What a page shows, read back from its data: the steps as a reader sees them.

use std::collections::HashMap;

use serde_json::Value;

pub struct Shown {
    pub rule: String,
    pub is_marked: bool,
    pub is_unchecked: bool,
    /// What stands before the turnstile, the subject, and the type.
    pub context: String,
    pub subject: String,
    pub ty: String,
    pub conditions: Vec<String>,
    pub premises: std::ops::Range<usize>,
}

/// The one proof of a page, in one view.
pub struct Proof {
    pub steps: Vec<Shown>,
    pub legend: HashMap<String, Vec<String>>,
}

fn data(page: &str, id: &str) -> Value {
    let start = page.split_once(&format!("id=\"{id}\">")).unwrap().1;
    serde_json::from_str(start.split_once("</script>").unwrap().0).unwrap()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

impl Proof {
    pub fn of(page: &str, view: &str) -> Self {
        let n = list(&data(page, "about")["versions"]).iter().position(|it| it["view"] == view);
        let stored = data(page, &format!("version-{}", n.unwrap()));
        let text = |n: &Value| {
            let text = stored[0][n.as_u64().unwrap() as usize].as_str().unwrap();
            text.split_once('|').unwrap().1.to_owned()
        };
        let mut next = 1;
        let step = |step: &Value| {
            let judgement: String = list(&step[3]).iter().map(text).collect();
            let (context, rest) = judgement.split_once("⊢ ").unwrap_or(("", &judgement));
            let (subject, ty) = rest.rsplit_once(" : ").or(rest.rsplit_once(" ⇝ ")).unwrap();
            let first = next;
            next += step[2].as_u64().unwrap() as usize;
            Shown {
                rule: text(&step[0]),
                is_marked: step[1] == 1,
                is_unchecked: step[1] == 3,
                context: context.trim().into(),
                subject: subject.into(),
                ty: ty.into(),
                conditions: list(&step[4]).iter().map(text).collect(),
                premises: first..next,
            }
        };
        let definition =
            |it: &Value| (it[0].as_str().unwrap().into(), list(&it[1]).iter().map(text).collect());
        Self {
            steps: list(&stored[1]).iter().map(step).collect(),
            legend: list(&stored[2][0][2]).iter().map(definition).collect(),
        }
    }

    /// The variables of a context with their schemes, innermost first.
    pub fn context(&self, name: &str) -> Vec<(&str, &str)> {
        let entries = self.legend.get(name).into_iter().flatten().rev();
        entries
            .flat_map(|entry| {
                entry.split_once(" : ").map_or_else(|| self.context(entry), |it| vec![it])
            })
            .collect()
    }
}
