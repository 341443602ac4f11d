//! goblin's works. It reads no base relocations, and lists only the exports that have names.

use crate::Tally;
use goblin::error::{Error, Result};
use goblin::pe::export::{Export, Reexport};
use goblin::pe::header::{Header, SIZEOF_COFF_HEADER, SIZEOF_PE_MAGIC};
use goblin::pe::import::{ImportData, SyntheticImportLookupTableEntry as Import};
use goblin::pe::section_table::SectionTable;
use goblin::pe::PE;

fn visit_sections(sections: &[SectionTable], tally: &mut Tally) {
    for header in sections {
        tally.add(header.virtual_address as u64 + header.size_of_raw_data as u64);
    }
}

fn visit_imports(imports: &ImportData, tally: &mut Tally) {
    for dll in &imports.import_data {
        tally.add(dll.name.len() as u64);
        for symbol in dll.import_lookup_table.iter().flatten() {
            tally.add(match symbol {
                Import::OrdinalNumber(ordinal) => *ordinal as u64,
                Import::HintNameTableRVA((_, entry)) => entry.hint as u64 + entry.name.len() as u64,
            });
        }
    }
}

/// goblin splits a forwarder, so this counts the separators back in.
fn forwarder_length(symbol: &Export) -> usize {
    match symbol.reexport {
        Some(Reexport::DLLName { export, lib }) => lib.len() + 1 + export.len(),
        Some(Reexport::DLLOrdinal { ordinal, lib }) => lib.len() + 2 + ordinal.to_string().len(),
        None => 0,
    }
}

/// `PE::parse` would read the directories too.
pub fn open(data: &[u8], tally: &mut Tally) -> Result<()> {
    let header = Header::parse(data)?;
    let mut offset = header.dos_header.pe_pointer as usize
        + SIZEOF_PE_MAGIC
        + SIZEOF_COFF_HEADER
        + header.coff_header.size_of_optional_header as usize;
    visit_sections(&header.coff_header.sections(data, &mut offset)?, tally);
    Ok(())
}

pub fn names(data: &[u8], tally: &mut Tally) -> Result<()> {
    let file = PE::parse(data)?;
    let listed = file.export_data.as_ref().map(|table| &table.export_name_pointer_table);
    // goblin drops an export that has no bytes in the file, and does not say so.
    if listed.map_or(0, Vec::len) != file.exports.len() {
        return Err(Error::Malformed("exports were dropped".into()));
    }
    visit_sections(&file.sections, tally);
    if let Some(imports) = &file.import_data {
        visit_imports(imports, tally);
    }
    for symbol in file.exports.iter().filter(|symbol| symbol.rva != 0) {
        tally.add((symbol.rva + symbol.name.map_or(0, str::len) + forwarder_length(symbol)) as u64);
    }
    Ok(())
}
