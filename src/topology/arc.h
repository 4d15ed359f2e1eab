/*
 * arc.h
 *	  A circular arc as short steps that keep its true length.
 */
#ifndef DOAP_ARC_H
#define DOAP_ARC_H

/* The steps from the middle point to either end. */
#define HALF_STEPS 16
#define ARC_STEPS (2 * HALF_STEPS)

typedef struct ArcStep
{
	double point[3];
	double length; /* along the arc from the point before, or -1 if the step is straight */
} ArcStep;

/*
 * The steps of the arc from start through middle to end, and their number.
 * Height changes evenly between the three.  The arc drawn the other way round
 * has the same points and lengths.
 */
extern int arc_draw(const double *start, const double *middle, const double *end, int dim,
					ArcStep *steps);

#endif
