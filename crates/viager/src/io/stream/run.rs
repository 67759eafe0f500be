//! Sharing blocks among threads, and putting their results back in order.
//!
//! All threads are alike. Each reads a block, works on it and leaves the result; whichever finds
//! the next result in line hands it to the sink. So a block stays in one core's cache, and `n`
//! threads keep exactly `n` cores busy.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::sync::{Arc, Condvar, Mutex, MutexGuard};
use std::thread;

use super::block::Shape;
use super::feed::{BlockReader, Buffer, Length, Splitter};
use super::{Block, LineFilter, Origin, Source};
use crate::lock::lock;
use crate::problem::Outcome;

/// More threads than this would only wait for the file.
const MOST_THREADS: usize = 256;

/// How far a run has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The rows so far, good and bad.
    pub rows: u64,
    /// How much of the input they make up: bytes, or rows for Parquet.
    pub done: u64,
    /// The size of the input in the same unit, unless it is a pipe.
    pub total: Option<u64>,
}

impl Source {
    /// Goes through all the rows on `threads` threads, the caller's among them; 0 means one a core.
    ///
    /// Each thread makes its own state with `new_worker`, and turns blocks into results with
    /// `work`. `sink` gets the results in input order, and can stop the run. A fault in the file,
    /// such as a quote that is never closed, is returned after all the rows before it.
    pub fn run<W, T: Send>(
        self,
        threads: usize,
        new_worker: impl Fn() -> W + Sync,
        work: impl Fn(&mut W, Block<'_>) -> T + Sync,
        sink: impl FnMut(T, Progress) -> Outcome<ControlFlow<()>> + Send,
    ) -> Outcome<()> {
        let threads = match threads {
            _ if self.feed.reader.has_ended() => 1,
            0 => thread::available_parallelism().map_or(1, usize::from),
            _ => threads.min(MOST_THREADS),
        };
        let run = Run::new(self, threads, sink);
        let take_part = || run.take_part(&new_worker, &work);
        thread::scope(|scope| {
            // If the system allows fewer threads, those do all the work.
            let spawn = |_| thread::Builder::new().spawn_scoped(scope, take_part).ok();
            let others: Vec<_> = (1..threads).map_while(spawn).collect();
            take_part();
            for other in others {
                other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        });
        let finish = || run.filter.as_ref().map_or(Ok(()), |filter| filter.finish());
        let outcome = lock(&run.queue).outcome.take();
        outcome.unwrap_or_else(|| finish().map_err(|problem| run.origin.name(problem)))
    }
}

struct Run<T, S> {
    intake: Mutex<Intake>,
    queue: Mutex<Queue<T>>,
    queue_changed: Condvar,
    sink: Mutex<S>,
    /// How many blocks may have been read but not delivered. This bounds the memory.
    window: u64,
    splitter: Splitter,
    shape: Shape,
    length: Length,
    origin: Origin,
    filter: Option<Arc<dyn LineFilter>>,
}

struct Intake {
    reader: BlockReader,
    first: Option<(Buffer, Outcome<()>)>,
    /// How many blocks have been read; `None` once there are no more.
    blocks: Option<u64>,
}

struct Queue<T> {
    /// How many blocks have had their rows numbered, and how many rows those have.
    numbered: (u64, u64),
    delivered: u64,
    waiting: BTreeMap<u64, Finished<T>>,
    /// Why the run ends early, if it does.
    outcome: Option<Outcome<()>>,
}

/// A block that a thread has in hand.
struct Ticket {
    index: u64,
    position: u64,
    outcome: Outcome<()>,
}

struct Finished<T> {
    result: T,
    progress: Progress,
    outcome: Outcome<()>,
}

impl<T, S: FnMut(T, Progress) -> Outcome<ControlFlow<()>>> Run<T, S> {
    fn new(source: Source, threads: usize, sink: S) -> Self {
        let Source { feed, first, first_outcome, shape, origin, filter, .. } = source;
        let first = Some((first, first_outcome));
        let waiting = BTreeMap::new();
        Self {
            intake: Mutex::new(Intake { reader: feed.reader, first, blocks: Some(0) }),
            queue: Mutex::new(Queue { numbered: (0, 0), delivered: 0, waiting, outcome: None }),
            queue_changed: Condvar::new(),
            sink: Mutex::new(sink),
            window: 2 * threads as u64 + 8,
            splitter: feed.splitter,
            shape,
            length: feed.length,
            origin,
            filter,
        }
    }

    fn take_part<W>(&self, new_worker: impl Fn() -> W, work: impl Fn(&mut W, Block<'_>) -> T) {
        let _alarm = Alarm(&self.queue, &self.queue_changed);
        let (mut worker, mut buffer) = (new_worker(), Buffer::default());
        while let Some(Ticket { index, position, outcome }) = self.read(&mut buffer) {
            let Some((rows_before, filtered)) = self.number(index, &mut buffer) else { return };
            let (block, outcome) = (buffer.block(self.shape, rows_before), filtered.and(outcome));
            let (result, rows) =
                (work(&mut worker, block), rows_before + block.rows().len() as u64);
            let progress = match self.length {
                Length::Bytes(total) => Progress { rows, done: position, total },
                Length::Rows(total) => Progress { rows, done: rows, total },
            };
            self.deliver(index, Finished { result, progress, outcome });
        }
    }

    /// The queue once it is as wanted, unless the run has ended.
    fn queue_when(&self, is_ready: impl Fn(&Queue<T>) -> bool) -> Option<MutexGuard<'_, Queue<T>>> {
        let must_wait = |queue: &mut Queue<T>| queue.outcome.is_none() && !is_ready(queue);
        let queue = self.queue_changed.wait_while(lock(&self.queue), must_wait).ok()?;
        queue.outcome.is_none().then_some(queue)
    }

    /// Reads the next block and splits it. A failure to read ends the last block.
    fn read(&self, buffer: &mut Buffer) -> Option<Ticket> {
        let mut intake = lock(&self.intake);
        let index = intake.blocks.take()?;
        drop(self.queue_when(|queue| index < queue.delivered + self.window)?);
        if let Some((first, outcome)) = intake.first.take() {
            (*buffer, intake.blocks) = (first, Some(1));
            return Some(Ticket { index, position: intake.reader.position(), outcome });
        }
        let (has_block, read) = intake.reader.next(buffer);
        let position = intake.reader.position();
        intake.blocks = (has_block && read.is_ok()).then_some(index + 1);
        drop(intake);
        if !has_block {
            return None;
        }
        let outcome = read.and_then(|()| self.splitter.split(buffer));
        Some(Ticket { index, position, outcome })
    }

    /// Takes out the lines that are no rows, and says how many rows come before this block. The
    /// blocks before it were read earlier, so the wait for them to be split is short.
    fn number(&self, index: u64, buffer: &mut Buffer) -> Option<(u64, Outcome<()>)> {
        let block = buffer.block(self.shape, 0);
        let decision = self.filter.as_ref().map(|filter| filter.scan(block));
        let mut queue = self.queue_when(|queue| queue.numbered.0 == index)?;
        let (taken, outcome) = decision.map_or((Vec::new(), Ok(())), |decide| decide());
        buffer.remove(&taken);
        let rows_before = queue.numbered.1;
        queue.numbered = (index + 1, rows_before + buffer.block(self.shape, 0).rows().len() as u64);
        self.queue_changed.notify_all();
        Some((rows_before, outcome))
    }

    /// Leaves a result, and hands the sink all those whose turn has come.
    fn deliver(&self, index: u64, finished: Finished<T>) {
        let mut queue = lock(&self.queue);
        queue.waiting.insert(index, finished);
        while let (None, next) = (&queue.outcome, queue.delivered)
            && let Some(Finished { result, progress, outcome }) = queue.waiting.remove(&next)
        {
            drop(queue);
            let end = match (lock(&self.sink)(result, progress), outcome) {
                (Ok(ControlFlow::Continue(())), Ok(())) => None,
                (Ok(ControlFlow::Continue(())), Err(fault)) => Some(Err(self.origin.name(fault))),
                (stop, _) => Some(stop.map(drop)),
            };
            queue = lock(&self.queue);
            queue.delivered += 1;
            queue.outcome = queue.outcome.take().or(end);
            self.queue_changed.notify_all();
        }
    }
}

/// Ends the run if its thread panics, so that no other waits for ever for that thread's block.
struct Alarm<'a, T>(&'a Mutex<Queue<T>>, &'a Condvar);

impl<T> Drop for Alarm<'_, T> {
    fn drop(&mut self) {
        if thread::panicking() {
            lock(self.0).outcome = Some(Ok(()));
            self.1.notify_all();
        }
    }
}
