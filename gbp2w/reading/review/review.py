"""The last stage: it asks whether the instance is what its source meant, and changes no data.

A rule that reads a table wrongly gives no error, only another instance. So each question here looks
for the traces of one kind of misreading, and warns with the options that would settle it.
"""

from gbp2w.model.instance import Instance
from gbp2w.reading.messages import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.review import columns, ids, left_out, machines, names, rows
from gbp2w.reading.review.reading import Reading
from gbp2w.reading.shapes.job_table import JobTable

OF_EVERY_INSTANCE = (
    left_out.may_an_unused_column_matter,
    rows.are_there_no_jobs,
    rows.are_edges_listed_in_both_directions,
    columns.has_no_job_a_choice,
    columns.has_the_decimal_mark_no_effect,
    names.do_names_nearly_agree,
    names.is_a_name_a_list,
)
OF_EVERY_TABLE = (
    rows.is_the_first_row_a_header,
    rows.is_the_last_row_a_total,
    rows.do_the_counts_agree,
    columns.has_the_weight_two_names,
    ids.do_ids_repeat,
    ids.are_the_ids_weights,
    ids.are_the_copies_of_one_job,
    names.does_a_name_mean_none_or_any,
    machines.are_they_yes_and_no,
    machines.is_one_a_piece_of_a_cell,
    machines.do_two_differ_by_a_mark,
    machines.is_one_a_number_for_none,
    machines.are_some_copies_down,
)
# These are not asked if the user has named the machines' columns.
OF_GUESSED_COLUMNS = (
    rows.is_the_header_an_edge,
    columns.is_an_end_an_id,
    columns.is_an_end_a_job_with_copies,
    columns.are_the_weights_times,
    names.has_a_name_quotes_or_a_remark,
)


def review(instance: Instance, jobs: JobTable, options: ReadOptions, notes: Notes) -> None:
    reading = Reading(instance, jobs, options, notes)
    for question in OF_EVERY_INSTANCE:
        question(reading)
    if jobs.table:
        for about_table in OF_EVERY_TABLE + (
            () if jobs.table.roles.are_stated else OF_GUESSED_COLUMNS
        ):
            about_table(reading, jobs.table)
