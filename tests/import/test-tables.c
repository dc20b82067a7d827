/* Tables of probabilities, and tables that join a document. */
#include "import/summary.h"

#define XY "A: x y | B: u v | "

static void test_recognised(void)
{
    static const char *const cases[][2] = {
        {",B,\nA,u,v\nx,0.1,0.2\ny,0.3,0.4\n", XY "P(A, B) = 0.1 0.2 0.3 0.4"},
        {",B,,\nA,u,v,Total\nx,0.1,0.9,1\ny,0.3,0.7,1\nTotal,0.2,0.8,1\n",
         XY "P(B | A) = 0.1 0.9 0.3 0.7"},
        {",B,\nA,u,v\nx,0.1,0.3\ny,0.9,0.7\n", XY "P(A | B) = 0.1 0.9 0.3 0.7"},
        {";B;\nA;u;v\nx;19,9 %;80,1 %\ny;*;100 %\n", XY "P(B | A) = 19.9% 80.1% * 100%"},
        {",B,\nA,u,v\nx,33.3,66.6\ny,12.5,87.5\n", XY "P(B | A) = 33.3% 66.6% 12.5% 87.5%"},
        {",B,\nA,u,v\nx,1/3,2/3\ny,1/4,3/4\n", XY "P(B | A) = 1/3 2/3 1/4 3/4"},
        {"A,B,percent\nx,u,10\nx,v,90\ny,u,30\ny,v,70\n", XY "P(B | A) = 10% 90% 30% 70%"},
        /* The columns sum to 1.01 and 0.99, but the rows exactly. */
        {",B,\nA,u,v\nx,0.3,0.7\ny,0.71,0.29\n", XY "P(B | A) = 0.3 0.7 0.71 0.29"},
        {"A,B,C,probability\nx,u,p,0.1\nx,u,q,0.2\ny,u,p,0.3\ny,u,q,0.4\nx,v,p,0.5\ny,v,q,0.5\n",
         XY "C: p q | P(A, C | B) = 0.1 0.2 0.3 0.4 0.5 0 0 0.5"},
        /* These stay counts. */
        {",B,\nA,u,v\nx,10,90\ny,30,70\n", XY "10 90 30 70"},
        {"A,weight\nx,0.25\ny,0.75\n", "A: x y | 0.25 0.75"},
        {",B,\nA,u,v\nx,0.5,0.7\ny,1.5,0.2\n", XY "0.5 0.7 1.5 0.2"},
        {"A,Dose\nx,5%\nx,5%\ny,9%\n", "A: x y | Dose: 5% 9% | 2 0 0 1"},
        /* And these are refused. */
        {",B,\nA,u,v\nx,0.3,0.7\ny,0.7,0.3\n", "could be P(A | B) or P(B | A)"},
        {",B,\nA,u,v\nx,10%,20%\ny,30%,20%\n", "add up to 0.8"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_text_imports(cases[i][0], OPTIONS(.content = JT_CONTENT_AUTO), cases[i][1], NULL);
}

#define GIVEN(...) OPTIONS(.content = JT_CONTENT_PROBABILITIES, .given = NAMES(__VA_ARGS__))

static void test_overridden(void)
{
    const char *text = ",B,\nA,u,v\nx,0.1,0.9\ny,0.3,0.7\n";
    assert_text_imports(text, OPTIONS(0), XY "0.1 0.9 0.3 0.7", "look like P(B | A)");
    assert_text_imports(text, GIVEN("B"), XY "P(A | B) = 0.1 0.3 0.9 0.7", "B = u sums to 0.4");
    assert_text_imports(text, GIVEN(NULL), XY "P(A, B) = 0.1 0.9 0.3 0.7", "sums to 2");
    assert_text_imports(text, GIVEN("C"), "“C” cannot be given", NULL);
    assert_text_imports(text, GIVEN("A", "B"), "Every variable is given", NULL);
    const JtImportOptions asked = {.content = JT_CONTENT_PROBABILITIES};
    assert_text_imports(",B,\nA,u,v\nx,10,90\ny,0,0\n", &asked, XY "P(A, B) = 10% 90% 0 0", NULL);
    assert_text_imports(",B,\nA,u,v\nx,10,90\ny,0,0\n", GIVEN("A"), XY "P(B | A) = 10% 90% 0 0",
                        "cannot occur: 1");
    assert_text_imports("A,B\nx,u\nx,u\n", &asked, "A list of cases holds no probabilities", NULL);
}

#define OPEN "A: a b | B: x y | "

static void test_into(void)
{
    g_autoptr(JtDocument) into = support_document(PAIR("[1, 0, 0, 1]", "[1, 0, 0, 1]", ""));
    const JtImportOptions plain = {.into = into, .content = JT_CONTENT_AUTO};
    static const char *const cases[][3] = {
        {"B,A,n\ny,b,4\nx,b,3\ny,a,2\nx,a,*\n", OPEN "Counts of A, B = * 2 3 4", NULL},
        {"b,n\nY,4\nX,3\n", OPEN "Counts of B = 3 4", NULL},
        {"B,n\ny,4\n", OPEN "Counts of B = 0 4", "nothing for “x” of “B”"},
        {"C,A,n\np,b,1\nq,a,2\n", OPEN "C: p q | Counts of A, C = 0 2 1 0", "“C” matches no"},
        {"C,D,n\np,r,1\n", OPEN "C: p | D: r | Counts of C, D = 1", "“C”, “D” match no variables"},
        {"C,n\ny,1\nx,2\n", OPEN "C: y x | Counts of C = 1 2", "has the levels of “B”"},
        {",A,\nB,b,a\ny,10%,90%\nx,30%,70%\n", OPEN "P(A | B) = 70% 30% 90% 10%", NULL},
        {"B,n\nx,1\nz,2\nw,3\n", "“B” has the levels “x”, “y”, but not the file's “z”, “w”", NULL},
        {"B,n\nx,1\nX,2\n", "but not the file's “X”", NULL},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        assert_text_imports(cases[i][0], &plain, cases[i][1], cases[i][2]);
    assert_text_imports(
        "B,A,probability\ny,b,1\n",
        OPTIONS(.into = into, .content = JT_CONTENT_PROBABILITIES, .given = NAMES("B")),
        OPEN "P(A | B) = _ _ 0 1", "rows are left to fill");

    const char *text = "C,B,n\ny,x,1\nx,x,2\n";
    assert_text_imports(text, OPTIONS(.into = into, .matches = NAMES("C", "B", "B", "")),
                        OPEN "B 2: x | Counts of B, B 2 = 2 1", NULL);
    assert_text_imports(text, OPTIONS(.into = into, .matches = NAMES("C", "B")),
                        "“C” and “B” cannot both be", NULL);
    assert_text_imports(text, OPTIONS(.into = into, .matches = NAMES("C", "D")),
                        "The document has no variable “D”", NULL);
    g_assert_cmpuint(into->variables->len, ==, 2);
    g_assert_cmpuint(into->sheets->len, ==, 2);
}

int main(int argc, char **argv)
{
    support_init(&argc, &argv);
    g_test_add_func("/import/probabilities/recognised", test_recognised);
    g_test_add_func("/import/probabilities/overridden", test_overridden);
    g_test_add_func("/import/into", test_into);
    return g_test_run();
}
