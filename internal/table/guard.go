package table

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// A few kilobytes of workbook can unpack to gigabytes, and each element of it to a large struct.
const (
	mostUnpacked = 24 << 20
	mostParts    = 5000
	// mostLoaded counts the elements that are held in memory together, which are all but a sheet's.
	mostLoaded = 200_000
	// longestItem is the bytes of XML in one tag, cell or shared string.
	longestItem = 32 << 10
	deepest     = 32
)

// essentials returns a workbook cut down to the parts that hold its values, each checked to be
// safe to load. A sheet for which there is no room is left out, as it may not be the one wanted.
func essentials(data []byte) ([]byte, error) {
	if bytes.Count(data, []byte("PK\x01\x02")) > mostParts {
		return nil, fmt.Errorf("the workbook has more than %d parts", mostParts)
	}
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	parts := slices.DeleteFunc(archive.File, func(part *zip.File) bool { return rank(part) < 0 })
	slices.SortStableFunc(parts, func(a, b *zip.File) int { return rank(a) - rank(b) })
	var cut bytes.Buffer
	writer, room, loaded := zip.NewWriter(&cut), uint64(mostUnpacked), 0
	for _, part := range parts {
		// The zip reader holds a part to the size that it declares.
		if part.UncompressedSize64 > room && rank(part) > 0 {
			continue
		} else if part.UncompressedSize64 > room {
			return nil, fmt.Errorf("the workbook unpacks to more than %d MiB", mostUnpacked>>20)
		}
		room -= part.UncompressedSize64
		if err := inspect(part, &loaded); err != nil {
			return nil, damaged(fmt.Errorf("%q: %w", part.Name, err))
		}
		if err := writer.Copy(part); err != nil {
			return nil, damaged(err)
		}
	}
	err = writer.Close()
	return cut.Bytes(), err
}

// rank is 0 for a part that every sheet needs, higher for each later sheet, and negative for the rest.
func rank(part *zip.File) int {
	name := strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))
	switch {
	case slices.Contains([]string{"[content_types].xml", ".rels", "workbook.xml", "workbook.xml.rels", "sharedstrings.xml"}, path.Base(name)):
		return 0
	case path.Base(path.Dir(name)) == "worksheets" && path.Ext(name) == ".xml":
		number, _ := strconv.ParseUint(strings.Trim(path.Base(name), "shet.xml"), 10, 16)
		return int(number) + 1
	default:
		return -1
	}
}

func inspect(part *zip.File, loaded *int) error {
	content, err := part.Open()
	if err != nil {
		return err
	}
	defer content.Close()
	source := &io.LimitedReader{R: content}
	decoder, shape := xml.NewDecoder(source), shape{loaded: loaded}
	for {
		source.N = 2 * longestItem
		token, err := decoder.Token()
		switch {
		case source.N <= 0, shape.itemDepth > 0 && decoder.InputOffset()-shape.itemStart > longestItem:
			return fmt.Errorf("a cell or tag is longer than %d KiB", longestItem>>10)
		case errors.Is(err, io.EOF):
			return nil
		case err != nil:
			return err
		}
		switch element := token.(type) {
		case xml.StartElement:
			if err := shape.enter(element, decoder.InputOffset()); err != nil {
				return err
			}
		case xml.EndElement:
			shape.leave()
		}
	}
}

// shape follows the elements of one part.
type shape struct {
	loaded  *int
	isSheet bool
	depth   int
	// itemDepth and itemStart are those of the cell or shared string that is open, if one is.
	itemDepth          int
	itemStart          int64
	row, cells, values int
}

func (s *shape) enter(element xml.StartElement, offset int64) error {
	name := element.Name.Local
	if s.depth++; s.depth == 1 {
		s.isSheet = name == "worksheet"
	}
	if !s.isSheet {
		*s.loaded++
	}
	switch {
	case s.depth > deepest || *s.loaded > mostLoaded:
		return errors.New("it has too many elements")
	case s.itemDepth == 0 && (name == "c" || name == "si"):
		s.itemDepth, s.itemStart = s.depth, offset
		// A cell with just a style is stored too, and may be in any column.
		if s.cells++; s.isSheet && s.cells > excelize.MaxColumns {
			return fmt.Errorf("row %d has more than %d columns", s.row, mostColumns)
		}
	case s.itemDepth == 0 && name == "row":
		return s.enterRow(element)
	case s.isSheet && (name == "v" || name == "is" || name == "f") && s.depth == s.itemDepth+1:
		// A cell may have both a formula and a value.
		if s.values++; s.values > 2*mostColumns {
			return fmt.Errorf("row %d has more than %d columns", s.row, mostColumns)
		}
	}
	return nil
}

// enterRow wants rows in order, since the library joins any that are not into one.
func (s *shape) enterRow(element xml.StartElement) error {
	number := s.row + 1
	if at := slices.IndexFunc(element.Attr, func(a xml.Attr) bool { return a.Name.Local == "r" }); at >= 0 {
		number, _ = strconv.Atoi(element.Attr[at].Value)
	}
	if number <= s.row || number > excelize.TotalRows {
		return fmt.Errorf("the row after row %d is out of order", s.row)
	}
	s.row, s.cells, s.values = number, 0, 0
	return nil
}

func (s *shape) leave() {
	if s.depth == s.itemDepth {
		s.itemDepth = 0
	}
	s.depth--
}
