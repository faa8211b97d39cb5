//! Random matrices as each dialect writes them, with labels, wrapping and odd names. None of this
//! uses polycert's own writers.

use fastrand::Rng;

pub const P: u64 = 101;
const NAMES: [&str; 12] = [
    "x", "t", "D", "s", "a", "lambda", "lam", "theta", "x_1", "x1", "q", "θ",
];

/// Rows of coefficient lists, constant first.
pub struct Sample {
    pub name: &'static str,
    pub rows: Vec<Vec<Vec<u64>>>,
}

impl Sample {
    /// With `is_dense`, no coefficient is zero, so that every line with an entry matters.
    pub fn random(rng: &mut Rng, is_dense: bool) -> Self {
        let (rows, cols) = (rng.usize(1..5), rng.usize(1..5));
        let max_len = rng.choice([1, 2, 4, 30]).unwrap();
        let mut entry = || {
            let len = rng.usize(usize::from(is_dense)..=max_len);
            (0..len)
                .map(|_| {
                    if is_dense || rng.bool() {
                        rng.u64(1..P)
                    } else {
                        0
                    }
                })
                .collect()
        };
        let rows = (0..rows)
            .map(|_| (0..cols).map(|_| entry()).collect())
            .collect();
        Self {
            name: rng.choice(NAMES).unwrap(),
            rows,
        }
    }

    fn shape(&self) -> (usize, usize) {
        (self.rows.len(), self.rows[0].len())
    }

    fn cells(&self, print: impl Fn(&[u64]) -> String) -> Vec<Vec<String>> {
        self.rows
            .iter()
            .map(|row| row.iter().map(|entry| print(entry)).collect())
            .collect()
    }

    /// The entries as sums, with these signs for a sum, a product and a power.
    fn sums(
        &self,
        [plus, times, power]: [&str; 3],
        coefficient: fn(u64) -> String,
    ) -> Vec<Vec<String>> {
        let name = self.name;
        self.cells(|entry| {
            let term = |(k, &c): (usize, &u64)| match k {
                0 => coefficient(c),
                1 => format!("{}{times}{name}", coefficient(c)),
                _ => format!("{}{times}{name}{power}{k}", coefficient(c)),
            };
            let terms: Vec<String> = entry
                .iter()
                .enumerate()
                .rev()
                .filter(|(_, c)| **c != 0)
                .map(term)
                .collect();
            if terms.is_empty() {
                coefficient(0)
            } else {
                terms.join(plus)
            }
        })
    }

    fn plain(&self, signs: [&str; 3]) -> Vec<Vec<String>> {
        self.sums(signs, |c| c.to_string())
    }

    /// Macaulay2 and Singular drop the signs when the name is one letter.
    fn short(&self) -> Vec<Vec<String>> {
        self.plain(if self.name.len() == 1 {
            ["+", "", ""]
        } else {
            ["+", "*", "^"]
        })
    }

    /// Matrix Market and SMS hold constants.
    pub fn keep_constants(&mut self) {
        self.rows
            .iter_mut()
            .flatten()
            .for_each(|entry| entry.truncate(1));
    }

    fn triples(&self) -> Vec<String> {
        let places = self
            .rows
            .iter()
            .zip(1..)
            .flat_map(|(row, i)| row.iter().zip(1..).map(move |(entry, j)| (i, j, entry)));
        places
            .filter_map(|(i, j, entry)| Some(format!("{i} {j} {}\n", entry.first()?)))
            .collect()
    }
}

fn join(cells: &[Vec<String>], [open, between, close]: [&str; 3], below: &str) -> String {
    cells
        .iter()
        .map(|row| format!("{open}{}{close}", row.join(between)))
        .collect::<Vec<_>>()
        .join(below)
}

fn aligned(cells: &[Vec<String>]) -> Vec<Vec<String>> {
    let width = |j: usize| {
        cells
            .iter()
            .map(|row| row[j].chars().count())
            .max()
            .unwrap()
    };
    cells
        .iter()
        .map(|row| {
            row.iter()
                .enumerate()
                .map(|(j, cell)| format!("{cell:>0$}", width(j)))
                .collect()
        })
        .collect()
}

/// Breaks long lines after an operator or a comma, as a terminal or an editor might.
fn wrapped(text: &str, rng: &mut Rng, line_end: &str) -> String {
    let width = rng.choice([30, 60, 1000]).unwrap();
    let mut column = 0;
    let mut wrap = |piece: &str| {
        column = piece
            .rsplit_once('\n')
            .map_or(column + piece.len(), |(_, last)| last.len());
        let is_full = column > width && piece.ends_with(['+', ',']);
        column *= usize::from(!is_full);
        format!("{piece}{}", if is_full { line_end } else { "" })
    };
    text.split_inclusive(['+', ',']).map(&mut wrap).collect()
}

/// A text in a dialect. It panics on a dialect that has no sample, so that a new one gets some.
pub fn write(dialect: &str, sample: &Sample, rng: &mut Rng) -> String {
    let (x, (m, n)) = (sample.name, sample.shape());
    let spaced = sample.plain([" + ", "*", "^"]);
    let tight = sample.plain(["+", "*", "^"]);
    let python = sample.plain([" + ", "*", "**"]);
    let printed = join(&aligned(&spaced), ["[", " ", "]"], "\n");
    let lists = |cells: &[Vec<String>]| format!("[{}]", join(cells, ["[", ", ", "]"], ",\n "));
    let braces = |cells: &[Vec<String>]| format!("{{{}}}", join(cells, ["{", ", ", "}"], ",\n "));
    let flat = join(&spaced, ["", ", ", ""], ",\n  ");
    let numbers = |between: &'static str| {
        sample.cells(|entry| {
            entry
                .iter()
                .map(u64::to_string)
                .collect::<Vec<_>>()
                .join(between)
        })
    };
    let bracketed = |between| -> Vec<Vec<String>> {
        numbers(between)
            .iter()
            .map(|row| row.iter().map(|list| format!("[{list}]")).collect())
            .collect()
    };
    let k = rng.u32(1..300);
    let choices = match dialect {
        "text" => vec![
            printed,
            format!("G({x}) = {}", wrapped(&lists(&spaced), rng, "\n")),
            format!("```\n# A\n{}\n```", lists(&tight)),
        ],
        "json" => vec![
            lists(&bracketed(", ")),
            format!("{{\"field\": {P},\n\"matrix\": {spaced:?}}}"),
        ],
        "csv" => vec![
            join(&spaced, ["", ",", ""], "\n"),
            join(&tight, ["\"", "\";\"", "\""], "\r\n"),
            join(&spaced, ["", "\t", ""], "\n"),
        ],
        "sage" => vec![
            format!("sage: A\n{printed}\nsage: "),
            format!(
                "R.<{x}> = GF({P})[]\nA = matrix(R, {m}, {n}, {})",
                wrapped(&lists(&spaced), rng, " \\\n")
            ),
            format!(
                "sage: R.<{x}> = PolynomialRing(GF({P}))\nsage: matrix(R, {m}, [{}])",
                flat.replace('\n', "\n....:")
            ),
        ],
        "sympy" => vec![
            format!("In [{k}]: A\nOut[{k}]: \nMatrix({})", lists(&python)),
            format!("{x} = symbols('{x}')\nA = sp.Matrix({})", lists(&python)),
        ],
        "numpy" => vec![
            format!(">>> A\narray({}, dtype=object)", lists(&python)),
            format!("import numpy as np\nA = np.array({}) % {P}", lists(&python)),
        ],
        "magma" => vec![
            format!("> A;\n{}", wrapped(&printed, rng, "\n    ")),
            format!("P<{x}> := PolynomialRing(GF({P}));\nA := Matrix(P, {n}, [{flat}]);"),
            printed.replace(x, "$.1"),
        ],
        "maple" => vec![
            format!(
                "A := Matrix({m}, {n}, {}):",
                wrapped(&lists(&tight), rng, "\\\n")
            ),
            format!(
                "> A := <{}> mod {P};",
                join(&tight, ["<", " | ", ">"], ",\n")
            ),
        ],
        "mathematica" => vec![
            format!(
                "Out[{k}]//InputForm= {}",
                wrapped(&braces(&sample.plain([" + ", " ", "^"])), rng, "\n ")
            ),
            format!("m = {} // MatrixForm", braces(&spaced)),
        ],
        "pari" => vec![
            format!(
                "? A\n%{k} = \n{}\n",
                join(
                    &sample.sums([" + ", "*", "^"], |c| format!("Mod({c}, {P})")),
                    ["[", " ", "]"],
                    "\n\n"
                )
            ),
            format!(
                "A = Mat([{}])*Mod(1, {P});",
                join(&spaced, ["", ", ", ""], ";\\\n")
            ),
        ],
        "oscar" => vec![format!(
            "R, {x} = polynomial_ring(GF({P}), \"{x}\")\nA = R[{}]",
            join(
                &sample.sums(["+", "*", "^"], |c| format!("{}//2", 2 * c)),
                ["", " ", ""],
                ";\n"
            )
        )],
        "matlab" => vec![
            format!(
                "syms {x}\nA = [{}]; % the matrix",
                join(&tight, ["", ", ", ""], "\n     ")
            ),
            format!(">> A\nA =\n{}", join(&spaced, ["[ ", ", ", "]"], "\n")),
        ],
        "maxima" => vec![format!(
            "(%i{k}) A;\n(%o{k}) matrix({})",
            wrapped(&join(&tight, ["[", ",", "]"], ",\n"), rng, "\n   ")
        )],
        "macaulay2" => vec![
            format!(
                "i{k} : A\n\no{k} = {}\n\n      {m}    {n}\no{k} : Matrix R <-- R",
                join(&sample.short(), ["| ", " ", " |"], "\n      ")
            ),
            format!("R = ZZ/{P}[{x}]\nA = matrix {}", braces(&tight)),
        ],
        "singular" => {
            let cells = sample.short();
            let labelled = (0..m * n).map(|index| {
                format!(
                    "_[{},{}]={}\n",
                    index / n + 1,
                    index % n + 1,
                    cells[index / n][index % n]
                )
            });
            vec![
                labelled.collect(),
                format!("> print(A);\n{}\n> ", join(&cells, ["", ",", ""], ",\n")),
                format!("ring r = {P},{x},dp;\nmatrix A[{m}][{n}] = {flat};"),
            ]
        }
        "latex" => {
            let cells = sample.plain([" + ", "\\,", "^"]);
            vec![format!(
                "$$A = \\begin{{pmatrix}}\n{}\n\\end{{pmatrix}}$$",
                join(&cells, ["", " & ", ""], " \\\\\n").replace("lambda", "\\lambda")
            )]
        }
        "ntl" => vec![format!(
            "[{}\n]",
            join(&bracketed(" "), ["[", " ", "]"], "\n")
        )],
        "flint" => {
            let cells = sample.cells(|entry| {
                entry
                    .iter()
                    .fold(format!("{} {P} ", entry.len()), |text, c| {
                        format!("{text} {c}")
                    })
            });
            vec![format!(
                "<{m} x {n} matrix over Z/nZ[x]>\n{}",
                join(&cells, ["[", ", ", "]"], "\n")
            )]
        }
        "matrix-market" => vec![format!(
            "%%MatrixMarket matrix coordinate integer general\n% A\n{m} {n} {}\n{}",
            sample.triples().len(),
            sample.triples().concat()
        )],
        "sms" => vec![format!("{m} {n} M\n{}0 0 0\n", sample.triples().concat())],
        "gap" => vec![
            format!("A := {};;", wrapped(&lists(&tight), rng, "\\\n")),
            format!("gap> A;\n{}\ngap> ", lists(&tight)),
            format!("gap> A := {};;", lists(&tight).replace('\n', "\n>")),
        ],
        "4ti2" => vec![format!(
            "{m} {n}\n{}\n",
            join(&aligned(&tight), ["", " ", " "], "\n")
        )],
        "julia" => vec![format!(
            "julia> A\n{m}×{n} Matrix{{FqPolyRingElem}}:\n{}",
            join(&aligned(&spaced), [" ", "  ", ""], "\n")
        )],
        "r" => {
            let quoted =
                |(row, i): (&Vec<String>, usize)| format!("\n[{i},] \"{}\"", row.join("\" \""));
            let header: String = (1..=n).map(|j| format!(" [,{j}]")).collect();
            vec![format!(
                "> A\n    {header}{}",
                spaced.iter().zip(1..).map(quoted).collect::<String>()
            )]
        }
        "markdown" => {
            vec![format!(
                "{}|\n{}|\n{}",
                "| ".repeat(n),
                "|---".repeat(n),
                join(&spaced, ["| ", " | ", " |"], "\n")
            )]
        }
        other => panic!("the dialect {other} has no sample"),
    };
    rng.choice(choices).unwrap()
}
