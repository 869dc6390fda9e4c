from clearday.pipeline.feeds.inbox import InboxWatch


def test_a_file_is_news_once_it_is_whole_and_until_a_run_has_been_started(home):
    inbox, watch = home.folder("inbox"), InboxWatch(home)

    def looks(times):
        return [watch.has_news() for _ in range(times)]

    (inbox / "a.dat.part").write_text("still coming")
    (inbox / ".hidden").write_text("never")
    assert looks(2) == [False, False]

    (inbox / "a.dat.part").rename(inbox / "a.dat")
    assert looks(3) == [False, True, True]
    (inbox / "late").mkdir()
    (inbox / "late" / "b.dat").write_text("comes as the run starts")
    assert looks(1) == [True]
    watch.told()
    with home.lock("feeds"):
        assert looks(2) == [False, False]
    assert looks(1) == [True]
    watch.told()

    (inbox / "a.dat").unlink()
    assert looks(2) == [False, False]
    (inbox / "late" / "b.dat").write_text("sent again")
    assert looks(2) == [False, True]
