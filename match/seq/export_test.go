package seq

// ForceWorkers makes batches small, so that there are many boundaries between them, and hands every batch to
// a worker if there is one.
func (l *Locator) ForceWorkers(batchSize int) {
	l.reading.BatchSize, l.reading.AlwaysHandOver = batchSize, true
}

// ForceWorkers is like [Locator.ForceWorkers].
func (p *PCR) ForceWorkers(batchSize int) {
	p.reading.BatchSize, p.reading.AlwaysHandOver = batchSize, true
}

// ForceWorkers is like [Locator.ForceWorkers].
func (r *Reference) ForceWorkers(batchSize int) {
	r.reading.BatchSize, r.reading.AlwaysHandOver = batchSize, true
}
