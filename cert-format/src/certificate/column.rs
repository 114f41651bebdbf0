//! Lists of integers, stored as the differences between neighbours in base 128.

use serde::{Deserialize, Serialize};
use serde_bytes::ByteBuf;

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Column(ByteBuf);

/// A column ends too soon or too late, or spells an integer wrongly.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BadColumn;

#[derive(Clone, Debug, Default)]
pub struct ColumnWriter {
    bytes: Vec<u8>,
    last: u32,
}

impl ColumnWriter {
    #[inline]
    pub fn push(&mut self, value: u32) {
        let difference = value.wrapping_sub(self.last);
        self.last = value;
        let mut rest = (difference << 1) ^ (difference >> 31).wrapping_neg();
        while rest >= 0x80 {
            self.bytes.push((rest & 0x7f) as u8 | 0x80);
            rest >>= 7;
        }
        self.bytes.push((rest & 0x7f) as u8);
    }

    pub fn extend(&mut self, values: impl IntoIterator<Item = u32>) {
        for value in values {
            self.push(value);
        }
    }

    pub fn finish(self) -> Column {
        Column(self.bytes.into())
    }
}

impl FromIterator<u32> for Column {
    fn from_iter<I: IntoIterator<Item = u32>>(values: I) -> Self {
        let mut writer = ColumnWriter::default();
        writer.extend(values);
        writer.finish()
    }
}

impl Column {
    pub fn reader(&self) -> ColumnReader<'_> {
        ColumnReader {
            bytes: &self.0,
            last: 0,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn to_vec(&self) -> Result<Vec<u32>, BadColumn> {
        let mut reader = self.reader();
        std::iter::from_fn(|| (!reader.is_done()).then(|| reader.take())).collect()
    }
}

#[derive(Clone, Debug)]
pub struct ColumnReader<'a> {
    bytes: &'a [u8],
    last: u32,
}

impl ColumnReader<'_> {
    #[inline]
    pub fn take(&mut self) -> Result<u32, BadColumn> {
        let folded = match self.bytes {
            [only @ ..0x80, rest @ ..] => {
                self.bytes = rest;
                u32::from(*only)
            }
            _ => self.take_folded()?,
        };
        let difference = (folded >> 1) ^ (folded & 1).wrapping_neg();
        self.last = self.last.wrapping_add(difference);
        Ok(self.last)
    }

    /// An integer below 2¹²⁴, as up to four digits in base 2³¹, the lowest first. Each is doubled,
    /// plus 1 if another follows.
    pub fn take_wide(&mut self) -> Result<i128, BadColumn> {
        let mut value = 0;
        for position in 0..4 {
            let entry = self.take()?;
            value |= i128::from(entry / 2) << (31 * position);
            if entry % 2 == 0 {
                return Ok(value);
            }
        }
        Err(BadColumn)
    }

    fn take_folded(&mut self) -> Result<u32, BadColumn> {
        let mut folded = 0u64;
        for (position, &byte) in self.bytes.iter().take(5).enumerate() {
            folded |= u64::from(byte & 0x7f) << (7 * position);
            if byte == 0 && position > 0 {
                // A shorter spelling would do.
                return Err(BadColumn);
            }
            if byte < 0x80 {
                self.bytes = &self.bytes[position + 1..];
                return u32::try_from(folded).map_err(|_| BadColumn);
            }
        }
        Err(BadColumn)
    }

    /// No more integers than this are left, as each takes a byte.
    pub fn most(&self) -> usize {
        self.bytes.len()
    }

    pub fn is_done(&self) -> bool {
        self.bytes.is_empty()
    }

    pub fn finish(&self) -> Result<(), BadColumn> {
        if self.is_done() {
            Ok(())
        } else {
            Err(BadColumn)
        }
    }
}
