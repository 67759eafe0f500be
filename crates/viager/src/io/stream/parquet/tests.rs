use std::sync::Arc;

use parquet::data_type::{
    BoolType, ByteArray, ByteArrayType, DataType, FloatType, Int32Type, Int64Type,
};
use parquet::file::properties::{WriterProperties, WriterVersion};
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::parser::parse_message_type;

use crate::io::stream::tests::{open, rows};

const SCHEMA: &str = "message policies {
    optional binary id (UTF8);
    required int32 age (UINT_32);
    required float rate;
    required int64 amount (DECIMAL(12, 3));
    required binary fee (DECIMAL(20, 2));
    required int32 born (DATE);
    required int64 seen (TIMESTAMP_MILLIS);
    required boolean smoker;
}";

fn write<T: DataType>(group: &mut SerializedRowGroupWriter<Vec<u8>>, values: &[T::T]) {
    let mut column = group.next_column().unwrap().unwrap();
    let levels = (values.len() == 1).then_some(&[1, 0][..]);
    column.typed::<T>().write_batch(values, levels, None).unwrap();
    column.close().unwrap();
}

/// Two groups of the same two rows.
fn file() -> Vec<u8> {
    let schema = Arc::new(parse_message_type(SCHEMA).unwrap());
    let mut file = SerializedFileWriter::new(Vec::new(), schema, Arc::default()).unwrap();
    for _ in 0..2 {
        let mut group = file.next_row_group().unwrap();
        write::<ByteArrayType>(&mut group, &["a,\n\"".into()]);
        write::<Int32Type>(&mut group, &[40, -1]);
        write::<FloatType>(&mut group, &[0.03, 2.0]);
        write::<Int64Type>(&mut group, &[1234, -5]);
        write::<ByteArrayType>(&mut group, &[vec![1, 0], vec![0xFF, 0x38]].map(ByteArray::from));
        write::<Int32Type>(&mut group, &[19_782, -1]);
        write::<Int64Type>(&mut group, &[86_400_000, -1]);
        write::<BoolType>(&mut group, &[true, false]);
        group.close().unwrap();
    }
    file.into_inner().unwrap()
}

#[test]
fn every_type_has_its_text() {
    let source = open(file()).unwrap();
    assert_eq!(source.header().join(" "), "id age rate amount fee born seen smoker");
    let (all, outcome) = rows(source, 2);
    assert_eq!((all.len(), outcome), (4, Ok(())));
    assert_eq!(all[2], "3@3:a,\n\"¦40¦0.03¦1.2340¦2.56¦2024-02-29¦1970-01-02T00:00:00Z¦true");
    assert_eq!(all[3], "4@4:¦4294967295¦2¦-0.005¦-2.00¦1969-12-31¦1969-12-31T23:59:59Z¦false");
}

#[test]
fn a_damaged_file_is_an_error() {
    let whole = file();
    let cut = open(&whole[..whole.len() / 2]).err().unwrap();
    assert!(cut.message().starts_with("the Parquet file cannot be read"));
    let is_refused = |&at: &usize| {
        let mut bytes = whole.clone();
        bytes[at] ^= 0x55;
        open(bytes).and_then(|source| rows(source, 1).1).is_err()
    };
    assert!((5..whole.len()).step_by(7).filter(is_refused).count() > 20);
}

#[test]
fn texts_are_the_same_in_a_dictionary_and_after_it_is_given_up() {
    const ROWS: usize = 100_000;
    // The few texts of the first rows fit in a small dictionary, and the later ones do not.
    let text = |row: usize| match row {
        _ if row % 7 == 3 => None,
        ..70_001 => Some(["term", "", "rente viagère", "endowment"][row % 4].to_owned()),
        _ => Some(format!("plan {row}")),
    };
    let schema = "message policies { required int32 id; optional binary product (UTF8); }";
    let ids: Vec<_> = (0..ROWS as i32).collect();
    let texts: Vec<_> = (0..ROWS).filter_map(text).map(|it| it.into_bytes().into()).collect();
    let levels: Vec<_> = (0..ROWS).map(|row| text(row).is_some().into()).collect();
    let line = |row| format!("{0}@{0}:{row}¦{1}", row + 1, text(row).unwrap_or_default());
    let expected: Vec<_> = (0..ROWS).map(line).collect();
    for version in [WriterVersion::PARQUET_1_0, WriterVersion::PARQUET_2_0] {
        for (dictionary_bytes, group_rows) in [(20, ROWS), (900, ROWS), (1 << 20, 30_011)] {
            let properties = WriterProperties::builder()
                .set_writer_version(version)
                .set_dictionary_page_size_limit(dictionary_bytes)
                .set_data_page_row_count_limit(5000)
                .set_write_batch_size(50);
            let schema = Arc::new(parse_message_type(schema).unwrap());
            let mut file =
                SerializedFileWriter::new(Vec::new(), schema, properties.build().into()).unwrap();
            let mut texts = &texts[..];
            for (ids, levels) in ids.chunks(group_rows).zip(levels.chunks(group_rows)) {
                let mut group = file.next_row_group().unwrap();
                write::<Int32Type>(&mut group, ids);
                let filled = texts.split_off(..levels.iter().filter(|&&it| it == 1).count());
                let mut column = group.next_column().unwrap().unwrap();
                let writer = column.typed::<ByteArrayType>();
                writer.write_batch(filled.unwrap(), Some(levels), None).unwrap();
                column.close().unwrap();
                group.close().unwrap();
            }
            let (all, outcome) = rows(open(file.into_inner().unwrap()).unwrap(), 2);
            assert_eq!(outcome, Ok(()));
            assert!(all == expected, "{version:?}, a dictionary of {dictionary_bytes} bytes");
        }
    }
}
