"""Pages, saved sheets and PDFs of calc_core's calculations, derived from their declarations.

Any `Calculation` will do, in the catalogue or not.

A whole page, with the live result, saving and the PDF::

    form = CalculationForm(calculation, actor, request.POST)         # as typed, or
    form = CalculationForm.of(calculation, actor, {"spec": "EHD5-4H"})  # from input values
    return pages.calculator_page(request, actor, form, "your/page.html", more="context")

The template extends `calculators/calculator.html` and may fill its blocks `intro` and `buttons`.
The form posts to the page's own URL. Saving and the PDF need a calculation of the catalogue.

A button on a catalogue page: add `templates/<app>/extras/calculation_buttons.html`, which sees
`calculation`, with `<button formaction="…">`. Your view builds `CalculationForm` from the POST.
`form.result` is None if the input is refused; `form.values` is what `calculation.run` took, as
JSON. `pages.PlaceForm(actor, request.POST)` holds the chosen site and anchor.

Only the form: `{% include "calculators/form/fields.html" with fields=form.fields %}` in a
`<form class="calculator">`, with `calculators/head.html` in the page's head.

Only the sheet, on screen or in a PDF::

    printout = sheets.printout_of(calculation, values)   # a Record, to store as JSON if you like
    {% include "calculators/sheet.html" %}               # inputs, result, figures, working

`calculators/working.html` (`result`, `folded`) is just the warnings, steps and checks, and
`{% load drawings %}{% drawing d %}` one figure. `sheets.sheets_pdf` prints printouts, and
`writes.save_sheet` files a calculation under a site or anchor. A calculation made of others joins
their sheets with `Sheet.include`.
"""
