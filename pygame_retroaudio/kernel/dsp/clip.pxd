# A Clip is declared in reader.pxd, beside the code that reads it.
