/*
 * wspd.c
 *	  Theorem 2: a shortcut within 1 + epsilon, from a sample of the path and a
 *	  well-separated pair decomposition of the sample laid out straight.
 *
 * With the straightened path of length 1, each end of an optimal shortcut lies
 * within e1 + 2 e2 of the representative of its pair.  Moving an end costs
 * twice the distance moved, and the sample's diameter is short by 2 e1 at most,
 * so the error is 6 e1 + 8 e2.  docs/paper.md bounds the optimum from below.
 */
#include "base/util.h"
#include "solver/published/caterpillar.h"
#include "solver/published/path.h"

typedef struct Sample
{
	Host *host;
	const Path *path;
	const Request *request;
	Caterpillar body; /* the paper's P(R) */
	Vertex *vertex;
	double *position; /* on the straightened path */
	double e2;
	Shortcut best;
	double diameter; /* of the sample with best */
} Sample;

/* A node of the split tree: representatives first to last. */
typedef struct Cluster
{
	int32_t first;
	int32_t last;
} Cluster;

/*
 * Keep the first vertex in each subpath of length e1.  An edge longer than all
 * the rest is laid out only as long as they are: a cheap shortcut can bypass it.
 */
static void
take_sample(Sample *sample, double e1)
{
	Host *host = sample->host;
	const double *along = sample->path->along;
	int32_t count = sample->path->metric.count;
	size_t room = (size_t) lesser(count, 1 / e1 + 3);
	double *sample_along = host_new(host, double, room);
	int32_t longest = 1;
	double rest;
	double laid;
	double subpath = -1;
	int32_t kept = 0;

	for (int32_t i = 2; i < count; i++)
	{
		host_tick(host, i);
		if (along[i] - along[i - 1] > along[longest] - along[longest - 1])
			longest = i;
	}
	rest = along[longest - 1] + (along[count - 1] - along[longest]);
	laid = along[longest] - along[longest - 1];
	if (rest > 0)
		laid = lesser(laid, rest);

	sample->vertex = host_new(host, Vertex, room);
	sample->position = host_new(host, double, room);
	for (int32_t i = 0; i < count; i++)
	{
		double position =
			i < longest ? along[i] : along[longest - 1] + laid + (along[i] - along[longest]);

		host_tick(host, i);
		position /= rest + laid;
		if (floor(position / e1) <= subpath)
			continue;
		subpath = floor(position / e1);
		sample->vertex[kept] = i;
		sample->position[kept] = position;
		sample_along[kept++] = along[i];
	}
	sample->body = caterpillar_create(host, kept, sample_along, NULL);
}

static double
width(const Sample *sample, Cluster cluster)
{
	return sample->position[cluster.last] - sample->position[cluster.first];
}

/* Cut a cluster of two or more in the middle of its width. */
static void
split(const Sample *sample, Cluster cluster, Cluster *left, Cluster *right)
{
	double middle = sample->position[cluster.first] + width(sample, cluster) / 2;
	int32_t low = cluster.first;
	int32_t high = cluster.last;

	while (high - low > 1)
	{
		int32_t probe = low + (high - low) / 2;

		if (sample->position[probe] <= middle)
			low = probe;
		else
			high = probe;
	}
	*left = (Cluster){cluster.first, low};
	*right = (Cluster){high, cluster.last};
}

/* Try one shortcut for each well-separated pair between a and the later b. */
static void
find_pairs(Sample *sample, Cluster a, Cluster b)
{
	double radius = greater(width(sample, a), width(sample, b)) / 2;
	Cluster left;
	Cluster right;

	if (radius <= sample->e2 * (sample->position[b.first] - sample->position[a.last]))
	{
		Shortcut shortcut = shortcut_between(&sample->path->metric, sample->request,
											 sample->vertex[a.first], sample->vertex[b.first]);
		double diameter = caterpillar_diameter(&sample->body, a.first, b.first, shortcut.price);

		if (diameter < sample->diameter)
		{
			sample->best = shortcut;
			sample->diameter = diameter;
		}
	}
	else if (width(sample, a) > width(sample, b))
	{
		split(sample, a, &left, &right);
		find_pairs(sample, left, b);
		find_pairs(sample, right, b);
	}
	else
	{
		split(sample, b, &left, &right);
		find_pairs(sample, a, left);
		find_pairs(sample, a, right);
	}
}

/* Widths halve, so the recursion is about log(1 / e1) deep. */
static void
decompose(Sample *sample, Cluster cluster)
{
	Cluster left;
	Cluster right;

	if (cluster.first == cluster.last)
		return;
	split(sample, cluster, &left, &right);
	find_pairs(sample, left, right);
	decompose(sample, left);
	decompose(sample, right);
}

Shortcut
wspd_search(Host *host, const Path *path, const Request *request)
{
	/* The optimum is at least 1/3, or 1/8 where shortcuts are cheaper than edges. */
	double epsilon =
		greater(1e-13, lesser(request->epsilon, 1)) * (request->cost_per_length < 1 ? 3.0 / 8 : 1);
	Sample sample = {.host = host,
					 .path = path,
					 .request = request,
					 .e2 = epsilon / 40,
					 .best = NO_SHORTCUT};

	take_sample(&sample, epsilon / 60);
	sample.diameter = sample.body.along[sample.body.count - 1];
	decompose(&sample, (Cluster){0, sample.body.count - 1});
	return sample.best;
}
