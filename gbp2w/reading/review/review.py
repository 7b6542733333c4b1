"""The stage that asks each of `QUESTIONS` of every instance, whatever its headings were."""

from gbp2w.model.instance import Instance
from gbp2w.reading.messages import Notes
from gbp2w.reading.options import ReadOptions
from gbp2w.reading.review import columns, ids, left_out, names, rows
from gbp2w.reading.review.reading import Reading
from gbp2w.reading.shapes.job_table import JobTable

QUESTIONS = (
    left_out.may_an_unused_column_matter,
    left_out.may_an_unused_node_attribute_matter,
    rows.are_there_no_jobs,
    rows.is_the_first_row_a_header,
    rows.is_the_header_an_edge,
    rows.is_the_last_row_a_total,
    rows.do_the_counts_agree,
    rows.are_edges_listed_in_both_directions,
    columns.has_no_job_a_choice,
    columns.is_an_end_an_id,
    columns.is_an_end_a_job_with_copies,
    columns.do_cells_only_tick,
    columns.are_the_weights_times,
    columns.has_the_decimal_mark_no_effect,
    ids.do_ids_repeat,
    ids.do_the_ids_of_copies_nearly_agree,
    ids.are_the_ids_weights,
    ids.are_the_copies_different_jobs,
    names.do_names_nearly_agree,
    names.does_a_name_mean_none_or_any,
    names.is_a_name_a_list,
    names.has_a_name_quotes_or_a_remark,
)


def review(instance: Instance, jobs: JobTable, options: ReadOptions, notes: Notes) -> None:
    reading = Reading(instance, jobs, options, notes)
    for question in QUESTIONS:
        question(reading)
