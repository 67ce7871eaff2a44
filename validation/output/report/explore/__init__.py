"""explore.html: the errors date by date, in a page that can be asked about any of them."""
