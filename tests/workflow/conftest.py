import pytest

from workflow.projects import BUILD, FILES, Project, copy_engine


@pytest.fixture(scope="session")
def engine(tmp_path_factory):
    return copy_engine(tmp_path_factory.mktemp("engine") / "site packages")


@pytest.fixture(scope="session")
def built(tmp_path_factory, engine):
    """Built once, cold, from outside its folder. No test changes it."""
    project = Project(tmp_path_factory.mktemp("built") / "мои {x} papers", engine).write(FILES)
    project.run(*BUILD, project.folder.name, cwd=project.folder.parent)
    return project


@pytest.fixture
def project(built, tmp_path):
    """A copy of `built`, with its reports and its cache."""
    return built.copy(tmp_path / "копия {y} here")


@pytest.fixture
def empty(engine, tmp_path):
    return Project(tmp_path / "project", engine).write({"Snakefile": FILES["Snakefile"]})
