"""Run the study on joblib's Dask back end: `python -m scripts.study_on_dask`."""

from distributed import Client, LocalCluster
from joblib import parallel_config

from wom_core.paper.study import QUICK, run_study


def main() -> None:
    cluster = LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    )
    with cluster, Client(cluster), parallel_config(backend="dask"):
        study = run_study(QUICK, workers=-1)
    same = study.equals(run_study(QUICK))
    print(f"{len(study):,} rows, {'the same as' if same else 'NOT the same as'} in one process")


if __name__ == "__main__":
    main()
