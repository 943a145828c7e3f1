"""What every page shares: form rendering, template filters, sorted and paged lists, styles."""
