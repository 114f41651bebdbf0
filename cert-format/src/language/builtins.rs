//! The `@` functions and tests: their names and arities. Each tool has its own arithmetic.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Builtin {
    Round,
    Divide,
    Floor,
    Ceiling,
    Min,
    Max,
    Days,
    AddDays,
    AddMonths,
    Years,
}

/// A test on two strings.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextTest {
    StartsWith,
    EndsWith,
    Contains,
}

impl Builtin {
    pub const ALL: [Builtin; 10] = [
        Builtin::Round,
        Builtin::Divide,
        Builtin::Floor,
        Builtin::Ceiling,
        Builtin::Min,
        Builtin::Max,
        Builtin::Days,
        Builtin::AddDays,
        Builtin::AddMonths,
        Builtin::Years,
    ];

    /// Its name, and what its arguments are.
    pub fn signature(self) -> (&'static str, &'static [&'static str]) {
        match self {
            Builtin::Round => ("round", &["A", "Places"]),
            Builtin::Divide => ("divide", &["A", "B", "Places"]),
            Builtin::Floor => ("floor", &["A"]),
            Builtin::Ceiling => ("ceiling", &["A"]),
            Builtin::Min => ("min", &["A", "B"]),
            Builtin::Max => ("max", &["A", "B"]),
            Builtin::Days => ("days", &["From", "To"]),
            Builtin::AddDays => ("add_days", &["Date", "N"]),
            Builtin::AddMonths => ("add_months", &["Date", "N"]),
            Builtin::Years => ("years", &["From", "To"]),
        }
    }
}

impl TextTest {
    pub const ALL: [TextTest; 3] = [TextTest::StartsWith, TextTest::EndsWith, TextTest::Contains];

    /// Its name, and what its arguments are.
    pub fn signature(self) -> (&'static str, &'static [&'static str]) {
        let name = match self {
            TextTest::StartsWith => "starts_with",
            TextTest::EndsWith => "ends_with",
            TextTest::Contains => "contains",
        };
        (name, &["String", "Part"])
    }
}
