package inflate

import (
	"bufio"
	"bytes"
	"compress/flate"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"math"
	"os/exec"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/entromatch/entromatch/internal/dev/searchtest"
	"github.com/entromatch/entromatch/internal/files/rfc1951"
)

func newReader(source *bufio.Reader) *Reader {
	r := new(Reader)
	r.Reset(source)
	return r
}

func afterHeader(tb testing.TB, file []byte) []byte {
	source := bytes.NewReader(file)
	_, err := gzip.NewReader(source)
	require.NoError(tb, err)
	return file[len(file)-source.Len():]
}

// referee compares a Reader with compress/flate. The Reader's window lies against a guard page.
type referee struct {
	reader  Reader
	arena   []byte
	source  *bufio.Reader
	outputs [2]bytes.Buffer
	turn    int
}

func newReferee(tb testing.TB) *referee {
	return &referee{arena: searchtest.Guarded(tb, windowSize+OutputSlack), source: bufio.NewReaderSize(nil, 1<<16)}
}

// check returns the stream's length and its error. arrive cuts up the input.
func (r *referee) check(tb testing.TB, stream []byte, arrive func(io.Reader) io.Reader) (int, error) {
	const size = windowSize + OutputSlack
	r.turn++
	r.reader.window = r.arena[r.turn%2*(len(r.arena)-size):][:size:size]
	theirs, ours := bytes.NewReader(stream), bytes.NewReader(stream)
	want, got := &r.outputs[0], &r.outputs[1]
	want.Reset()
	got.Reset()
	_, wantErr := want.ReadFrom(flate.NewReader(theirs))
	if errors.As(wantErr, new(flate.CorruptInputError)) {
		wantErr = ErrCorrupt
	}
	r.source.Reset(arrive(ours))
	r.reader.Reset(r.source)
	_, err := got.ReadFrom(&r.reader)
	if !errors.Is(err, wantErr) || !bytes.Equal(got.Bytes(), want.Bytes()) {
		tb.Fatalf("got %d bytes, %v; want %d, %v, from %.2000x", got.Len(), err, want.Len(), wantErr, stream)
	}
	if left := ours.Len() + r.source.Buffered(); err == nil && left != theirs.Len() {
		tb.Fatalf("%d bytes are left after the stream, not %d", left, theirs.Len())
	}
	return got.Len(), err
}

func atOnce(r io.Reader) io.Reader { return r }

// inParts gives the machine a few steps at a time.
type inParts struct {
	io.Reader
	size int
}

func (r inParts) Read(p []byte) (int, error) { return r.Reader.Read(p[:min(len(p), r.size)]) }

func TestOddStreamsAndTheirDamage(t *testing.T) {
	random, r := searchtest.NewRandom(1), newReferee(t)
	outcomes := map[error]int{}
	for round := range searchtest.Scaled(1500) {
		stream := randomStream(random, []int{20, 300, 300, 6000}[round%4], []int{math.MaxInt32, 200}[round/4%2])
		_, err := r.check(t, append(stream, make([]byte, 100)...), atOnce)
		outcomes[err]++
		_, _ = r.check(t, stream, func(s io.Reader) io.Reader { return inParts{s, []int{1, 70, 100}[round%3]} })
		for range 3 {
			_, err = r.check(t, stream[:random.IntN(len(stream))], atOnce)
			outcomes[err]++
			stream[random.IntN(1+random.IntN(len(stream)))] ^= 1 << random.IntN(8)
			_, _ = r.check(t, stream, atOnce)
		}
	}
	for _, outcome := range []error{nil, ErrCorrupt, io.ErrUnexpectedEOF} {
		assert.Greater(t, outcomes[outcome], 100, outcome)
	}
}

func TestADistanceReachesTheStartAndNoFurther(t *testing.T) {
	r := newReferee(t)
	for _, literals := range []int{1, 40, 1000, historySize - 1} {
		for beyond, want := range []error{nil, ErrCorrupt} {
			w := writer{}
			lengths, distances := w.fixedHeader(1)
			literal := w.encoder(lengths)
			for range literals {
				literal('A')
			}
			literal(firstLength)
			symbol := slices.IndexFunc(rfc1951.Distances[:], func(v rfc1951.Range) bool {
				return int(v.Base)+1<<v.ExtraBits > literals+beyond
			})
			w.encoder(distances)(symbol)
			w.bits(literals+beyond-int(rfc1951.Distances[symbol].Base), int(rfc1951.Distances[symbol].ExtraBits))
			literal(endOfBlock)
			n, err := r.check(t, append(w.stream, make([]byte, 200)...), atOnce)
			assert.Equal(t, want, err)
			assert.Equal(t, literals+3*(1-beyond), n)
		}
	}
}

// A Reader's input lies in bufio's memory, which has no guard pages. So this test runs the machine directly,
// on random bytes.
func TestTheMachineStaysInItsBuffersAndAgreesWithItsTwin(t *testing.T) {
	random := searchtest.NewRandom(2)
	inputs, outputs := searchtest.Guarded(t, 4096), searchtest.Guarded(t, 64<<10)
	var c codes
	for round := range searchtest.Scaled(3000) {
		w := writer{Random: random}
		w.dynamicHeader(0)
		in := bitReader{source: bufio.NewReader(bytes.NewReader(w.stream))}
		in.take(3)
		c.read(&in)
		require.NoError(t, in.err)
		alphabet := []string{searchtest.AllBytes, "\x00", "\xFF\xFF\xFE"}[round%3]
		input := searchtest.AtEdges(inputs, random.Text(alphabet, InputSlack+1+random.IntN(300)))[round%2]
		history := random.Text(searchtest.AllBytes, []int{0, 50, historySize}[random.IntN(3)])
		size := len(history) + OutputSlack + 1 + random.IntN(2000)
		output, twins := outputs[random.IntN(2)*(len(outputs)-size):][:size:size], make([]byte, size)
		copy(output, history)
		copy(twins, history)
		m := Machine{Written: len(history), Promised: len(history), Width: MainWidth}
		twin := m
		m.run(c.machineTable(), input, output)
		twin.runPortable(c.machineTable(), input, twins)
		// The kernel checks the slack less often, so it may go a step further.
		both := min(m.Written, twin.Written)
		require.True(t, bytes.Equal(output[:both], twins[:both]))
		if twin.StoppedBy != noAction && m.StoppedBy != noAction {
			require.Equal(t, twin.StoppedBy, m.StoppedBy)
			require.Equal(t, twin.Written, m.Written)
		}
	}
}

func samples() [][]byte {
	random := searchtest.NewRandom(3)
	return [][]byte{
		random.Reads(searchtest.Scaled(1500), 0), random.Repetitive("ACGT", searchtest.Scaled(400_000)),
		slices.Concat(random.Text(searchtest.AllBytes, 70_000), make([]byte, 300_000), []byte("short")),
	}
}

func TestEveryLevelOfEveryCompressor(t *testing.T) {
	for tool, levels := range map[string]string{
		"gzip": "-1 -2 -3 -4 -5 -6 -7 -8 -9 --rsyncable",
		"pigz": "-0 -1 -2 -3 -4 -5 -6 -7 -8 -9 -11 -H -U -i", "igzip": "-0 -1 -2 -3",
		"libdeflate-gzip": "-1 -2 -3 -4 -5 -6 -7 -8 -9 -10 -11 -12", "bgzip": "-l0 -l1 -l2 -l3 -l4 -l5 -l6 -l7 -l8 -l9",
	} {
		t.Run(tool, func(t *testing.T) {
			r, content := newReferee(t), slices.Concat(samples()...)
			for level := range strings.FieldsSeq(levels) {
				cmd := exec.Command(searchtest.Tool(t, tool), "-c", level)
				cmd.Stdin = bytes.NewReader(content)
				file, err := cmd.Output()
				require.NoError(t, err)
				var got []byte
				for len(file) > 0 { // bgzip writes many members
					stream := afterHeader(t, file)
					_, err := r.check(t, stream, iotest.HalfReader)
					require.NoError(t, err)
					got = append(got, r.outputs[1].Bytes()...)
					file, err = io.ReadAll(r.source)
					require.NoError(t, err)
					file = file[8:]
				}
				require.True(t, bytes.Equal(content, got), level)
			}
		})
	}
}

func TestBytesComeOutBeforeMoreInputIsAskedFor(t *testing.T) {
	for _, level := range []int{flate.NoCompression, flate.HuffmanOnly, flate.DefaultCompression} {
		var arrived bytes.Buffer // reading it when it is empty would end the stream
		w, err := flate.NewWriter(&arrived, level)
		require.NoError(t, err)
		r, random := newReader(bufio.NewReader(&arrived)), searchtest.NewRandom(4)
		for range 50 {
			sent, got := random.Reads(1+random.IntN(1+random.IntN(100)), 0), []byte(nil)
			_, err := w.Write(sent)
			require.NoError(t, errors.Join(err, w.Flush()))
			for buffer := make([]byte, 1<<16); len(got) < len(sent); {
				n, err := r.Read(buffer)
				require.NoError(t, err)
				got = append(got, buffer[:n]...)
			}
			require.Equal(t, sent, got)
		}
	}
}

func TestTinyBlocksCostNoTable(t *testing.T) {
	w := writer{Random: searchtest.NewRandom(5)}
	for i := range 300 {
		literals, distances := w.dynamicHeader(i / 299)
		w.symbols(literals, distances, symbolsBeforeTable-1, math.MaxInt32)
	}
	r := newReferee(t)
	_, err := r.check(t, w.stream, atOnce)
	require.NoError(t, err)
	assert.Nil(t, r.reader.dynamic.builder)
}

func TestAThousandfoldExpansionTakesNoMemory(t *testing.T) {
	var stream bytes.Buffer
	size := searchtest.Scaled(50 << 20)
	w, err := flate.NewWriter(&stream, flate.DefaultCompression)
	require.NoError(t, err)
	_, err = w.Write(make([]byte, size))
	require.NoError(t, errors.Join(err, w.Close()))
	require.Greater(t, size/stream.Len(), 1000)
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	n, err := io.Copy(io.Discard, newReader(bufio.NewReader(&stream)))
	runtime.ReadMemStats(&after)
	require.NoError(t, err)
	assert.Equal(t, int64(size), n)
	assert.Less(t, after.TotalAlloc-before.TotalAlloc, uint64(1<<20))
}

func FuzzAgainstCompressFlate(f *testing.F) {
	random := searchtest.NewRandom(6)
	for i := range 40 {
		f.Add(randomStream(random, 30+10*i, 200), uint8(i*i))
	}
	for level := flate.HuffmanOnly; level <= flate.BestCompression; level++ {
		var stream bytes.Buffer
		w, err := flate.NewWriter(&stream, level)
		require.NoError(f, err)
		_, err = fmt.Fprintf(w, "%s%s", random.Reads(3, 0), random.Repetitive("ACGT", 2000))
		require.NoError(f, errors.Join(err, w.Close()))
		f.Add(stream.Bytes(), uint8(0))
	}
	r := newReferee(f)
	f.Fuzz(func(t *testing.T, stream []byte, part uint8) {
		_, _ = r.check(t, stream, func(s io.Reader) io.Reader { return inParts{s, int(part-1)*int(part-1)/4 + 1} })
	})
}
