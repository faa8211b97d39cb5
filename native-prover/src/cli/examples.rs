//! The example in each task's help.

use polycert_core::Task;

pub fn example(task: Task) -> String {
    let rest = match task {
        Task::Rank => "--field 7 A.txt --claim 2",
        Task::RankAtLeast | Task::RankAtMost => "--field 7 A.txt --claim 1",
        Task::Determinant => "--field 65521 A.txt --certificate det.pcert",
        Task::Solve => "--field 7 A.txt b.txt",
        Task::Product | Task::Subset | Task::SameRowSpace | Task::Remainder | Task::Relations => {
            "--field 7 A.txt B.txt"
        }
        Task::Member => "--field 7 A.txt v.txt --method toeplitz",
        Task::Coprime => return "echo '[[x^2 + 1, x + 3]]' | polycert coprime --field 7 -".into(),
        Task::Charpoly | Task::Minpoly | Task::Frobenius => {
            return format!(
                "echo '[[1, 2], [3, 1/2]]' | polycert {} --field QQ -",
                task.name()
            );
        }
        Task::Completion => {
            return "echo '[[x^2 + 1, x + 3]]' | polycert completion --field 7 -".into();
        }
        Task::Smith => {
            return "echo '[[2, 4], [6, 8]]' | polycert smith --field ZZ - --generators".into();
        }
        Task::Series => "--field 65521 A.txt b.txt --start 10^18 --order 2",
        Task::RowBasis => "--field 7 A.txt --transform",
        Task::Kernel => "--field 2 A.txt --side right",
        Task::Hermite => "--field 7 A.txt --claim H.txt",
        Task::Popov => "--field 7 A.txt --shift 0,3 --format sage",
        Task::Approximant => "--field 2^8 A.txt --order 16",
        _ => "--field 7 A.txt",
    };
    format!("polycert {} {rest}", task.name())
}
