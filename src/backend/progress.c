/*
 * progress.c
 *	  Lets a call be cancelled, and tells how far it has come and how long it may take.
 */
#include "postgres.h"

#include <math.h>

#include "backend/backend.h"
#include "miscadmin.h"
#include "utils/timestamp.h"

/* Small solves poll a few times and never need to read the clock. */
#define POLLS_PER_CLOCK 16

/*
 * A pace is trusted after so many seconds, and remarked on if it comes to more than
 * LONG_SECONDS.  It is remarked on again if it proves so many times slower than was said.
 */
#define SAMPLE_SECONDS 3
#define LONG_SECONDS 180
#define FAR_SLOWER 4

void
host_progress(Host *host, double lower, double upper)
{
	host = host->root;
	host->solving = true;
	host->task = NULL;
	host->task_pace = (Pace){0};
	host->lower = lower;
	host->upper = upper;
}

/* A share that falls belongs to a new task, which is timed afresh. */
static void
keep_pace(Pace *pace, double share, bool is_same)
{
	if (!is_same || share < pace->share)
		pace->start = 0;
	pace->share = share;
}

void
host_progress_share(Host *host, const char *task, double share)
{
	host = host->root;
	keep_pace(&host->task_pace, share, task == host->task);
	host->solving = true;
	host->task = task;
	host->share = share;
}

void
host_progress_guess(Host *host, const char *task, double share)
{
	host_progress_share(host, task, share);
	host->root->task_pace = (Pace){0};
}

void
host_progress_set(Host *host, const char *task, double share)
{
	host = host->root;
	keep_pace(&host->set_pace, share, host->set_task == NULL || task == host->set_task);
	host->set_task = task;
	host->set_has_moved = true;
}

void
host_progress_tried(Host *host)
{
	host->root->tried++;
}

/*
 * Tell how far a call has come: with its set of links if that has moved on, or else with the step
 * at hand.  The count of links moves on even while the figure stands.
 */
static void
tell_progress(Host *host)
{
	const char *task = host->set_has_moved ? host->set_task : host->task;
	double share = host->set_has_moved ? host->set_pace.share : host->share;

	ereport(NOTICE,
			task ? errmsg("still %s: %.0f%% done", task, floor(100 * share))
				 : errmsg("still searching: the best diameter lies between %.10g and %.10g",
						  host->lower, host->upper),
			host->tried > 0 ? errdetail("Links tried so far: %lld.", (long long) host->tried) : 0,
			host->has_told ? 0
						   : errhint("SET doap.progress_interval = 0 turns these notices off."));
	host->has_told = true;
	host->set_has_moved = false;
}

/* The seconds that are left at a pace, or 0 if it is too soon to tell. */
static double
seconds_left(Pace *pace, TimestampTz now)
{
	double seconds = (double) (now - pace->start) / USECS_PER_SEC;

	if (pace->start == 0 || pace->share == 0)
		pace->start = now;
	else if (seconds >= SAMPLE_SECONDS)
		return seconds * (1 - pace->share) / pace->share;
	return 0;
}

static void
tell_estimate(Host *host, double seconds)
{
	ereport(
		NOTICE,
		seconds < 2 * SECS_PER_HOUR
			? errmsg("this question may take about %.0f minutes", seconds / SECS_PER_MINUTE)
			: errmsg("this question may take about %.0f hours", seconds / SECS_PER_HOUR),
		errhint(
			"It is quicker with a greater spacing, a shorter max_length or horizon, fewer links, "
			"or places grouped into zones."));
	host->estimate = seconds;
}

void
host_poll(Host *host)
{
	TimestampTz now;
	double left;

	CHECK_FOR_INTERRUPTS();
	host = host->root;
	if (host == NULL || !host->solving || ++host->polls % POLLS_PER_CLOCK != 0 ||
		doap_progress_interval == 0)
		return;
	now = GetCurrentTimestamp();
	left = seconds_left(&host->task_pace, now) + seconds_left(&host->set_pace, now);
	if (left > LONG_SECONDS && left > FAR_SLOWER * host->estimate)
		tell_estimate(host, left);
	if (now < host->next_notice)
		return;
	if (host->next_notice != 0)
		tell_progress(host);
	host->next_notice = TimestampTzPlusMilliseconds(now, (int64) doap_progress_interval);
}
