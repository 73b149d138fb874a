"""Trains a small but real Stanza model, since tests download nothing. Prints the model's folder.

python tests/backends/stanza_model.py $DATA/open/ewt.train.conllu
"""

import json
import os
import re
import subprocess
import sys
import tempfile
from importlib.metadata import version
from pathlib import Path

PROCESSORS = ("tokenize", "mwt", "pos")
TOKENIZER = "--eval_steps 9999 --steps 200 --emb_dim 16 --hidden_dim 32 --lr0 0.01 --batch_size 16"
TAGGER = (
    "--no_pretrain --num_layers 1 --share_hid --max_steps 600 --eval_interval 600 --lr 0.01 --dropout 0.1 "
    "--word_dropout 0.1 --batch_size 32 --hidden_dim 48 --word_emb_dim 32 --char_emb_dim 16 "
    "--char_hidden_dim 32 --transformed_dim 32 --tag_emb_dim 8 --deep_biaff_hidden_dim 32 "
    "--composite_deep_biaff_hidden_dim 16"
)


def cached_model(treebank):
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "rhframe-tests")
    model = cache / f"stanza-{version('stanza')}"
    if not model.exists():
        cache.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=cache) as scratch:
            train(treebank, Path(scratch))
            # Another process may have finished first.
            if not model.exists():
                Path(scratch, "model").rename(model)
    return model


def train(treebank, folder):
    def run(module, arguments, processor=None):
        if processor:
            arguments += f" --lang en --shorthand en_ewt --save_dir model/en/{processor} --save_name ewt.pt"
        done = subprocess.run(
            [sys.executable, "-m", f"stanza.{module}", *arguments.split()],
            cwd=folder,
            env=os.environ | {"OMP_NUM_THREADS": "1"},
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr

    sentences = Path(treebank).read_text(encoding="utf-8").strip().split("\n\n")
    for name, part in {"train": sentences[::4], "held": sentences[1::200]}.items():
        texts = [re.search(r"^# text = (.*)", sentence, re.M)[1] for sentence in part]
        paragraphs = [" ".join(texts[at : at + 5]) for at in range(0, len(texts), 5)]
        (folder / f"{name}.conllu").write_text("\n\n".join(part) + "\n\n", encoding="utf-8")
        (folder / f"{name}.txt").write_text("\n\n".join(paragraphs) + "\n\n", encoding="utf-8")
        run(
            "utils.datasets.prepare_tokenizer_data",
            f"{name}.txt {name}.conllu -o ./{name}.lab -m {name}.json",
        )
    files = "--txt_file train.txt --label_file train.lab --dev_txt_file held.txt --dev_label_file held.lab"
    run("models.tokenizer", f"{files} --mwt_json_file held.json {TOKENIZER}", "tokenize")
    files = "--train_file train.conllu --eval_file held.conllu"
    run("models.mwt_expander", f"{files} --gold_file held.conllu --output_file out.conllu --dict_only", "mwt")
    run("models.tagger", f"{files} {TAGGER}", "pos")
    english = {name: {"ewt": {}} for name in PROCESSORS}
    english["packages"] = {"default": dict.fromkeys(PROCESSORS, "ewt")}
    (folder / "model/resources.json").write_text(json.dumps({"en": english}))


if __name__ == "__main__":
    print(cached_model(Path(sys.argv[1]).resolve()))
