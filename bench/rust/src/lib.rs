//! The Rust contestants' entry points. bench/work.h defines the works.

mod goblin_read;
mod object_read;

#[repr(C)]
#[derive(Default)]
pub struct Tally {
    count: u64,
    sum: u64,
}

impl Tally {
    fn add(&mut self, value: u64) {
        self.count += 1;
        self.sum += value;
    }
}

macro_rules! export_work {
    ($name:ident, $work:path) => {
        /// # Safety
        /// `data` must point to `size` readable bytes.
        #[no_mangle]
        pub unsafe extern "C" fn $name(data: *const u8, size: usize, total: &mut Tally) -> bool {
            let mut tally = Tally::default();
            let done = $work(std::slice::from_raw_parts(data, size), &mut tally).is_ok();
            *total = tally;
            done
        }
    };
}

export_work!(object_work_open, object_read::open);
export_work!(object_work_walk, object_read::walk);
export_work!(goblin_work_open, goblin_read::open);
export_work!(goblin_work_names, goblin_read::names);
