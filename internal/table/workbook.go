package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/xuri/excelize/v2"

	"github.com/wardrota/wardrota/internal/text"
)

func (t *Table) readWorkbook(data []byte, sheet string) (err error) {
	defer func() {
		// A damaged workbook can make the library index out of range, which must not end the operator.
		if cause := recover(); cause != nil {
			err = damaged(fmt.Errorf("%v", cause))
		}
	}()
	if data, err = essentials(data); err != nil {
		return err
	}
	// Equal limits keep the library from writing temporary files.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{UnzipSizeLimit: mostUnpacked, UnzipXMLSizeLimit: mostUnpacked})
	if err != nil {
		return damaged(err)
	}
	defer book.Close()
	properties, err := book.GetWorkbookProps()
	if err != nil {
		return damaged(err)
	}
	t.from1904 = properties.Date1904 != nil && *properties.Date1904
	if err := t.pickSheet(book, sheet); err != nil {
		return err
	}
	return t.readSheet(book, t.Sheet)
}

func damaged(cause error) error { return fmt.Errorf("not a readable xlsx workbook: %w", cause) }

func (t *Table) pickSheet(book *excelize.File, wanted string) (err error) {
	const mostSheets = 1000
	sheets := book.GetSheetList()
	sheets = sheets[:min(len(sheets), mostSheets)]
	if wanted != "" {
		t.Sheet, err = text.NewNames(sheets...).Find("sheet", wanted)
		return err
	}
	sheets = slices.DeleteFunc(sheets, func(sheet string) bool {
		visible, err := book.GetSheetVisible(sheet)
		return !visible || err != nil
	})
	if len(sheets) == 0 {
		return errors.New("the file has no sheet of an xlsx workbook; save it as xlsx or CSV")
	}
	t.Sheet, t.later = sheets[0], sheets[1:]
	return nil
}

// readSheet takes values as they are stored, since what is shown depends on the reader's language.
// It goes row by row: loading a whole sheet takes memory for every empty cell.
func (t *Table) readSheet(book *excelize.File, sheet string) error {
	rows, err := book.Rows(sheet)
	if _, isLeftOut := errors.AsType[excelize.ErrSheetNotExist](err); isLeftOut {
		return fmt.Errorf("sheet %s has no cells, or the workbook up to it unpacks to more than %d MiB", text.Quote(sheet), mostUnpacked>>20)
	} else if err != nil {
		return damaged(err)
	}
	defer rows.Close()
	for number := 1; rows.Next(); number++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return damaged(err)
		}
		if err := t.add(number, cells); err != nil {
			return err
		}
	}
	if err := rows.Error(); err != nil {
		return damaged(err)
	}
	return nil
}
