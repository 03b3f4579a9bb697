"""Where each graph came from, what was done to it, and with which software."""

from support.datasets import label
from support.job import Job, Record, load, run
from support.tables import Column, Table, shown

SOURCE = "source", "source_name", "fingerprint", "pinned", "given_order", "tested_order"


def preparation(row: Record) -> str:
    return row["preparation"] or ("None needed." if row["source"] else "")


def main(job: Job) -> None:
    records = [load(path) for path in job.input.analyses]
    Table(
        caption="Each graph's source and preparation. The fingerprint covers the vertex numbers "
        "and every row of the largest component. The code that analysed them has the digest "
        f"{job.params.analysis_code}.",
        rows=[
            {"dataset": record["name"], "label": label(record), "status": record["status"]}
            | {key: record.get(key) for key in SOURCE}
            | {key: " ".join(record.get(key, [])) for key in ("preparation", "problems")}
            | {"code": job.params.analysis_code}
            | {"first_appearance": record.get("first_appearance"), "read": record.get("read")}
            for record in records
        ],
        fields=[
            "dataset",
            "status",
            *SOURCE,
            "preparation",
            "problems",
            "code",
            "first_appearance",
            "read",
        ],
        columns=[
            Column("Data set", shown("label"), width=0.1),
            Column("Source", lambda row: f"{row['source']} {row['source_name']}", width=0.18),
            Column("Fingerprint", shown("fingerprint")),
            Column("Read", shown("read"), width=0.13),
            Column("Given order", shown("given_order"), width=0.12),
            Column("Preparation", preparation, width=0.26),
        ],
    ).write(job.output.provenance)

    versions = [record["versions"] for record in records]
    Table(
        caption="The software with which the data sets were analysed.",
        rows=[
            {"package": package, "version": ", ".join(sorted({v[package] for v in versions}))}
            for package in versions[0]
        ],
        fields=["package", "version"],
        columns=[
            Column("Package", shown("package"), width=0.15),
            Column("Version", shown("version")),
        ],
    ).write(job.output.software)


if __name__ == "__main__":
    run(main)
