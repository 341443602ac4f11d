//! The `object` crate's works, through its low-level API, which copies and collects nothing.

use crate::Tally;
use object::pe::{ImageDosHeader, ImageNtHeaders32, ImageNtHeaders64};
use object::pe::{IMAGE_NT_OPTIONAL_HDR64_MAGIC, IMAGE_REL_BASED_ABSOLUTE};
use object::read::pe::{optional_header_magic, DataDirectories, ImageNtHeaders, SectionTable};
use object::read::pe::{ExportTable, Import, ImportTable, RelocationBlockIterator};
use object::{LittleEndian as LE, Result};

fn visit_sections<'a, Pe: ImageNtHeaders>(
    data: &'a [u8],
    tally: &mut Tally,
) -> Result<(DataDirectories<'a>, SectionTable<'a>)> {
    let mut offset = ImageDosHeader::parse(data)?.nt_headers_offset().into();
    let (headers, directories) = Pe::parse(data, &mut offset)?;
    let sections = headers.sections(data, offset)?;
    for header in sections.iter() {
        tally.add(header.virtual_address.get(LE) as u64 + header.size_of_raw_data.get(LE) as u64);
    }
    Ok((directories, sections))
}

fn visit_imports<Pe: ImageNtHeaders>(table: ImportTable, tally: &mut Tally) -> Result<()> {
    let mut descriptors = table.descriptors()?;
    while let Some(dll) = descriptors.next()? {
        tally.add(table.name(dll.name.get(LE))?.len() as u64);
        let mut thunks = table.thunks(match dll.original_first_thunk.get(LE) {
            0 => dll.first_thunk.get(LE),
            names => names,
        })?;
        while let Some(thunk) = thunks.next::<Pe>()? {
            tally.add(match table.import::<Pe>(thunk)? {
                Import::Ordinal(ordinal) => ordinal as u64,
                Import::Name(hint, name) => hint as u64 + name.len() as u64,
            });
        }
    }
    Ok(())
}

fn visit_export(table: &ExportTable, rva: u32, name: &[u8], tally: &mut Tally) -> Result<()> {
    if rva != 0 {
        let forwarder = table.forward_string(rva)?.unwrap_or_default();
        tally.add(rva as u64 + name.len() as u64 + forwarder.len() as u64);
    }
    Ok(())
}

/// `ExportTable::exports` would be shorter, but it builds a list and loses aliases.
fn visit_exports(table: ExportTable, tally: &mut Tally) -> Result<()> {
    let mut named = vec![false; table.addresses().len()];
    for (pointer, slot) in table.name_iter() {
        let rva = table.address_by_index(slot.into())?;
        visit_export(&table, rva, table.name_from_pointer(pointer)?, tally)?;
        named[slot as usize] = true;
    }
    for (rva, _) in table.addresses().iter().zip(named).filter(|slot| !slot.1) {
        visit_export(&table, rva.get(LE), &[], tally)?;
    }
    Ok(())
}

fn visit_relocations(mut blocks: RelocationBlockIterator, tally: &mut Tally) -> Result<()> {
    while let Some(block) = blocks.next()? {
        for relocation in block.filter(|entry| entry.typ != IMAGE_REL_BASED_ABSOLUTE) {
            tally.add(relocation.virtual_address as u64 + relocation.typ as u64);
        }
    }
    Ok(())
}

fn walk_as<Pe: ImageNtHeaders>(data: &[u8], tally: &mut Tally) -> Result<()> {
    let (directories, sections) = visit_sections::<Pe>(data, tally)?;
    if let Some(table) = directories.import_table(data, &sections)? {
        visit_imports::<Pe>(table, tally)?;
    }
    if let Some(table) = directories.export_table(data, &sections)? {
        visit_exports(table, tally)?;
    }
    if let Some(blocks) = directories.relocation_blocks(data, &sections)? {
        visit_relocations(blocks, tally)?;
    }
    Ok(())
}

pub fn open(data: &[u8], tally: &mut Tally) -> Result<()> {
    match optional_header_magic(data)? {
        IMAGE_NT_OPTIONAL_HDR64_MAGIC => visit_sections::<ImageNtHeaders64>(data, tally).map(drop),
        _ => visit_sections::<ImageNtHeaders32>(data, tally).map(drop),
    }
}

pub fn walk(data: &[u8], tally: &mut Tally) -> Result<()> {
    match optional_header_magic(data)? {
        IMAGE_NT_OPTIONAL_HDR64_MAGIC => walk_as::<ImageNtHeaders64>(data, tally),
        _ => walk_as::<ImageNtHeaders32>(data, tally),
    }
}
