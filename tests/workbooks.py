"""Workbooks for tests."""

from osgeo import ogr


def write_workbook(path, sheets):
    """Writes a sheet of text for each list of rows, which need not start with a header."""
    book = ogr.GetDriverByName(path.suffix[1:].upper()).CreateDataSource(str(path))
    for name, rows in sheets.items():
        sheet = book.CreateLayer(name, None, ogr.wkbNone)
        # GDAL writes no header for fields with these names.
        for number in range(max(map(len, rows))):
            sheet.CreateField(ogr.FieldDefn(f"Field{number + 1}", ogr.OFTString))
        for row in rows:
            feature = ogr.Feature(sheet.GetLayerDefn())
            for column, cell in enumerate(row):
                feature.SetField(column, str(cell))
            sheet.CreateFeature(feature)
    return str(path)
