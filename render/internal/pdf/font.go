package pdf

import (
	"fmt"
	"slices"
	"strings"

	"mama/render/geom"
	"mama/render/internal/typeset"
)

// font embeds a subset as a composite font whose codes are its glyph ids.
func (d *document) font(s *typeset.Subset, isBold bool) string {
	name := "MAMAAA+MamaSans"
	if isBold {
		name = "MAMAAB+MamaSans-Bold"
	}
	const thousandths = 1000.0 / typeset.UnitsPerEm
	file := s.TrueType(name, isBold)
	descriptor := d.add(fmt.Sprintf("<</Type/FontDescriptor/FontName/%s/Flags 4/FontBBox[-500 -500 1500 1500]/ItalicAngle 0/StemV 80"+
		"/Ascent %.0f/Descent %.0f/CapHeight %.0f/FontFile2 %s>>",
		name, typeset.Ascent*thousandths, typeset.Descent*thousandths, typeset.CapHeight*thousandths, d.stream(fmt.Sprintf("/Length1 %d", len(file)), file)))
	var widths, meanings []string
	for i, g := range s.Glyphs {
		widths = append(widths, geom.Decimal(1000*g.Advance))
		if g.Text != "" {
			meanings = append(meanings, fmt.Sprintf("<%04X> <%s>\n", i+1, hexUTF16(g.Text)))
		}
	}
	glyphs := d.add(fmt.Sprintf("<</Type/Font/Subtype/CIDFontType2/BaseFont/%s/CIDSystemInfo<</Registry(Adobe)/Ordering(Identity)/Supplement 0>>"+
		"/FontDescriptor %s/CIDToGIDMap/Identity/W[1[%s]]>>", name, descriptor, strings.Join(widths, " ")))
	return d.add(fmt.Sprintf("<</Type/Font/Subtype/Type0/BaseFont/%s/Encoding/Identity-H/DescendantFonts[%s]/ToUnicode %s>>",
		name, glyphs, d.stream("", toUnicode(meanings))))
}

// toUnicode is the map that lets a reader copy text.
func toUnicode(meanings []string) []byte {
	const mostInBlock = 100
	cmap := []byte("/CIDInit /ProcSet findresource begin 12 dict begin begincmap\n" +
		"/CIDSystemInfo <</Registry (Adobe) /Ordering (UCS) /Supplement 0>> def /CMapName /Adobe-Identity-UCS def /CMapType 2 def\n" +
		"1 begincodespacerange <0000> <FFFF> endcodespacerange\n")
	for block := range slices.Chunk(meanings, mostInBlock) {
		cmap = fmt.Appendf(cmap, "%d beginbfchar\n%sendbfchar\n", len(block), strings.Join(block, ""))
	}
	return append(cmap, "endcmap CMapName currentdict /CMap defineresource pop end end\n"...)
}
