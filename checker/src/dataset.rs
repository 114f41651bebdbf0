//! A whole dataset, as an auditor checks it.

use disputa_cert_format::DatasetReport;
use disputa_cert_format::internal::{k6_dataset_is_what_its_rows_give, root};

use crate::rejection::{Refusal, Rejection};
use crate::statement::demands::Demands;

/// Checks every byte of a dataset, in time and memory that are in proportion to its size. Of the
/// demands it takes the root, and it meets none for sources, options or a verdict.
pub fn check_dataset(bytes: &[u8], demands: &Demands) -> Result<DatasetReport, Refusal> {
    if demands.pins_options() || !demands.programs.is_empty() {
        return Err(Rejection::NoVerdict.into());
    }
    let (header, rows) = k6_dataset_is_what_its_rows_give(bytes).map_err(Rejection::Dataset)?;
    demands.d4_root_is_the_readers(Some(&root(&header.tables)))?;
    Ok(DatasetReport::new(header.tables, rows))
}
