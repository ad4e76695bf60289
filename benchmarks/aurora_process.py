"""Process an MTH5 file with Aurora's defaults: python aurora_process.py FILE.h5 OUT.edi."""

import sys

from aurora.config.config_creator import ConfigCreator
from aurora.pipelines.process_mth5 import process_mth5
from mth5.processing import KernelDataset, RunSummary

if __name__ == "__main__":
    runs, dataset = RunSummary(), KernelDataset()
    runs.from_mth5s([sys.argv[1]])
    dataset.from_run_summary(runs, runs.df.station.iloc[0])
    result = process_mth5(ConfigCreator().create_from_kernel_dataset(dataset), dataset, units="MT")
    result.write(sys.argv[2])
